package org.landloom.dataset.patch;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.landloom.dataset.archive.DropReason;
import org.landloom.dataset.archive.Patch;
import org.landloom.dataset.archive.StoredFile;

/**
 * What became of one scene in one block.
 *
 * @param files the pixel file, if any patch was kept
 * @param error why the product's files could not be used
 */
record BlockResult(
    List<Patch> patches,
    Map<DropReason, Long> dropped,
    List<StoredFile> files,
    WorkTime time,
    @Nullable String error)
    implements Serializable {}
