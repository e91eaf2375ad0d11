/**
 * The output of every job but the archive's: locked, resumable, and replaced only when the new
 * result is whole. Start with {@link org.landloom.storage.result.ResultFolder}.
 */
package org.landloom.storage.result;
