/**
 * The commands that find, fetch, store, correct and list products. Start with {@link
 * org.landloom.cli.acquire.SearchCommand}.
 */
package org.landloom.cli.acquire;
