/**
 * From a place and dates to stored products: search, selection, quicklooks, ranking and copying.
 * None of it needs Spark. Start with {@link org.landloom.acquire.Search}.
 */
package org.landloom.acquire;
