/**
 * Internal. The product list that the commands before {@code patches} share, and the filter that
 * they choose products by.
 */
package org.landloom.acquire.inventory;
