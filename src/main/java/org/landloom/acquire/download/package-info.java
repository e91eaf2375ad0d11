/**
 * Downloads from several mirrors at once: who fetches what when, and how a file is known to be
 * whole. Start with {@link org.landloom.acquire.download.DownloadJob}.
 */
package org.landloom.acquire.download;
