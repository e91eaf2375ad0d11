/** Brings blocks of footprints and the reference pieces under them together, on Spark. Internal. */
package org.landloom.label.join;
