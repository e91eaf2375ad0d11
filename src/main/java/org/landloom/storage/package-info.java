/**
 * Files behind Hadoop's file system API: reading in place, and writing whole or not at all. Start
 * with {@link org.landloom.storage.Storage}.
 */
package org.landloom.storage;
