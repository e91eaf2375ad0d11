/**
 * Reading and writing CSV and Parquet without Spark. Start with {@link
 * org.landloom.format.table.CsvFile} or {@link org.landloom.format.table.ParquetOutput}.
 */
package org.landloom.format.table;
