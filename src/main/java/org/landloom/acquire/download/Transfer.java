package org.landloom.acquire.download;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.fs.Path;
import org.landloom.acquire.hub.Hub;
import org.landloom.acquire.hub.HubException;
import org.landloom.acquire.hub.Reply;
import org.landloom.acquire.inventory.ListedProduct;
import org.landloom.acquire.inventory.Offer;
import org.landloom.run.Causes;
import org.landloom.run.LandloomException;
import org.landloom.run.Text;
import org.landloom.scene.Provenance;
import org.landloom.scene.sensor.Scaling;
import org.landloom.storage.FileNames;
import org.landloom.storage.PendingFolder;
import org.landloom.storage.Storage;

/**
 * One attempt at one product from one mirror, into a local folder. Files that an earlier attempt
 * left there are continued, and are thrown away as soon as they prove corrupt.
 */
final class Transfer {
  private static final Pattern RANGE =
      Pattern.compile("bytes (\\d{1,18})-\\d+/(?:(\\d{1,18})|\\*)");
  private static final String PARTIAL = ".part";

  private final Storage storage;
  private final Hub hub;
  private final ListedProduct product;
  private final File folder;
  private final AtomicLong received = new AtomicLong();
  private Offer offer;
  private volatile double share;

  /** Takes the folder that holds each mirror's files of this product. */
  Transfer(Storage storage, Hub hub, ListedProduct product, Offer offer, File staging) {
    this.storage = storage;
    this.hub = hub;
    this.product = product;
    this.offer = offer;
    // Two mirrors' zips of one product differ, so neither may continue the other's.
    this.folder = new File(staging, FileNames.safe(hub.mirror().name()));
  }

  /** Returns the bytes received since the last call. */
  long takeReceived() {
    return received.getAndSet(0);
  }

  /** Returns how far it is, from 0 to 1. */
  double share() {
    return share;
  }

  long bytesOnDisk() {
    return folder.isDirectory() ? FileUtils.sizeOfDirectory(folder) : 0;
  }

  Offer offer() {
    return offer;
  }

  private File file(Offer.Part part, String ending) {
    return new File(
        folder, (part.band() == null ? product.name() + ".zip" : part.band() + ".tif") + ending);
  }

  /** Downloads what is not there yet, over one connection at a time. */
  void fetch() {
    offer = hub.refresh(offer);
    if (!offer.online()) {
      throw new HubException(HubException.Kind.OFFLINE, "it is offline");
    } else if (offer.parts().isEmpty()) {
      throw new HubException(
          HubException.Kind.REFUSED,
          "it has no GeoTIFFs over https, only files that need an S3 account");
    }
    for (int index = 0; index < offer.parts().size(); index++) {
      Offer.Part part = offer.parts().get(index);
      File partial = file(part, PARTIAL);
      try {
        if (!file(part, "").exists()) {
          Files.createDirectories(folder.toPath());
          fetch(part, partial, index);
          Files.move(partial.toPath(), file(part, "").toPath());
        }
      } catch (IOException e) {
        throw new LandloomException("cannot write " + partial + ": " + Causes.reason(e), e);
      }
    }
  }

  private void fetch(Offer.Part part, File partial, int index) throws IOException {
    long from = partial.length();
    try (Reply reply = hub.open(offer, part, from)) {
      Matcher range = RANGE.matcher(reply.header("Content-Range"));
      boolean resumes =
          reply.status() == 206 && range.matches() && Long.parseLong(range.group(1)) == from;
      if (reply.status() == 202) {
        throw new HubException(HubException.Kind.OFFLINE, "it is offline");
      } else if (reply.status() == 416 && Long.valueOf(from).equals(part.bytes())) {
        return;
      } else if (!resumes && reply.status() != 200) {
        Files.deleteIfExists(partial.toPath());
        throw reply.broken("answered " + reply.status() + " with other bytes than were asked for");
      }
      long position = resumes ? from : 0;
      long end =
          reply.length() < 0
              ? Objects.requireNonNullElse(part.bytes(), -1L)
              : position + reply.length();
      if (resumes && range.group(2) != null) {
        end = Long.parseLong(range.group(2));
      }
      try (OutputStream out = new FileOutputStream(partial, resumes)) {
        byte[] buffer = new byte[1 << 16];
        for (int count = reply.read(buffer); count >= 0; count = reply.read(buffer)) {
          out.write(buffer, 0, count);
          position += count;
          received.addAndGet(count);
          share =
              (index + (end > 0 ? Math.min(1, (double) position / end) : 0)) / offer.parts().size();
          if (Thread.currentThread().isInterrupted()) {
            throw reply.broken("was left, because the run ends");
          }
        }
      }
      if (position < end) {
        throw reply.broken("broke off after " + Text.bytes(position) + " of " + Text.bytes(end));
      }
    }
  }

  /** Checks the files, and moves the product into the folder {@code out}. Returns its path. */
  Path deliver(Path out) {
    Map<String, Scaling> scalings = new LinkedHashMap<>();
    for (Offer.Part part : offer.parts()) {
      File file = file(part, "");
      Optional<String> fault = Integrity.fault(storage, Storage.local(file), part);
      if (fault.isPresent()) {
        FileUtils.deleteQuietly(file);
        throw new HubException(
            HubException.Kind.CORRUPT, file.getName() + " arrived corrupt: " + fault.get());
      } else if (part.band() == null) {
        Path target = Storage.child(out, file.getName());
        PendingFolder.move(storage, Storage.local(file), target);
        return target;
      } else if (part.scaling() != null) {
        scalings.put(part.band(), part.scaling());
      }
    }
    new Provenance(
            product.product(), offer.mirror(), null, scalings, Objects.toString(offer.note(), ""))
        .write(storage, Storage.local(folder));
    Path target = Storage.child(out, product.name());
    PendingFolder.move(storage, Storage.local(folder), target);
    return target;
  }
}
