/**
 * The product list that the commands before {@code patches} share, and the filter that they choose
 * products by. Start with {@link org.landloom.acquire.inventory.ProductList}.
 */
package org.landloom.acquire.inventory;
