/**
 * Putting scenes on one grid, and combining those of one period. Start with {@link
 * org.landloom.scene.composite.Sampler}.
 */
package org.landloom.scene.composite;
