/**
 * The archive format: its manifest and tables, and how a product is committed to it. The format is
 * a contract, described in {@code docs/archive.md}; these classes are internal.
 */
package org.landloom.dataset.archive;
