/**
 * The commands that map indices, change and seasons. Start with {@link
 * org.landloom.cli.analysis.IndexCommand}.
 */
package org.landloom.cli.analysis;
