/**
 * Internal. Downloads from several mirrors at once: who fetches what when, and how a file is known
 * to be whole.
 */
package org.landloom.acquire.download;
