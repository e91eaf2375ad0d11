/**
 * What is in storage: a table of products' metadata, and pictures of them. Start with {@link
 * org.landloom.acquire.catalog.Catalog}.
 */
package org.landloom.acquire.catalog;
