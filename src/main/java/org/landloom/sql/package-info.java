/**
 * Spark SQL on archives. {@link org.landloom.sql.LandloomExtensions} and the names of its functions
 * are public; the other classes are internal.
 */
package org.landloom.sql;
