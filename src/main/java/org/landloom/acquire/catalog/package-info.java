/** Internal. What is in storage: a table of products' metadata, and pictures of them. */
package org.landloom.acquire.catalog;
