/**
 * Describing the scenes of a run on Spark, and the work on the blocks of their grid that index,
 * change and phenology share. Start with {@link org.landloom.analysis.mosaic.BlockRun}.
 */
package org.landloom.analysis.mosaic;
