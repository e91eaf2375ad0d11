/**
 * Spark SQL on archives. {@link org.landloom.sql.LandloomExtensions} and the names of its functions
 * are public; the other classes are internal. Start with {@link
 * org.landloom.sql.LandloomExtensions}.
 */
package org.landloom.sql;
