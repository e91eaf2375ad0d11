/**
 * Files behind Hadoop's file system API: reading in place, and writing whole or not at all.
 * Internal.
 */
package org.landloom.storage;
