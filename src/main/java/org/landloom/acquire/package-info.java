/**
 * Internal. From a place and dates to stored products: search, selection, quicklooks, ranking and
 * copying. None of it needs Spark.
 */
package org.landloom.acquire;
