/**
 * The archive format: its manifest and tables, and how a product is committed to it. The format is
 * a contract, described in {@code docs/archive.md}; these classes are internal. Start with {@link
 * org.landloom.dataset.archive.Manifest}.
 */
package org.landloom.dataset.archive;
