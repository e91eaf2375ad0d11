package org.landloom.dataset.export;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;

/**
 * What a finished shard holds.
 *
 * @param leftOut the selected patches that the format's own rules left out
 * @param bytes of its files
 */
record Receipt(List<Listing> listings, long leftOut, Tally tally, long bytes)
    implements Serializable {
  /** Writes a shard, unless there is nothing to put in it. */
  static Receipt ofWriting(
      ExportContext context,
      ExportLayout layout,
      String shard,
      Iterator<Sample> samples,
      Runnable onSample) {
    List<Listing> listings = new ArrayList<>();
    Tally tally = Tally.empty();
    long leftOut = 0;
    long bytes = 0;
    try (ExportLayout.ShardWriter writer = layout.open(shard)) {
      while (samples.hasNext()) {
        Sample sample = samples.next();
        Optional<Listing> listing = writer.add(sample);
        listing.ifPresent(listings::add);
        listing.ifPresent(added -> tally.add(sample, added, context));
        leftOut += listing.isEmpty() ? 1 : 0;
        onSample.run();
      }
      if (!listings.isEmpty()) {
        bytes = writer.commit();
      }
    } catch (IOException e) {
      throw new LandloomException("cannot write the shard " + shard + ": " + Causes.reason(e), e);
    }
    return new Receipt(listings, leftOut, tally, bytes);
  }
}
