package org.landloom.analysis.phenology.summary;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.landloom.format.table.CsvFile;
import org.landloom.format.table.CsvRow;
import org.landloom.run.BadInputException;
import org.landloom.run.Dates;
import org.landloom.run.Journal;
import org.landloom.storage.Storage;

/**
 * Observations on the ground: USA-NPN's status, individual or site exports, or a plain table with
 * longitude, latitude, year and day. Only a "yes" is a sighting.
 */
final class SightingFile {
  /** USA-NPN's missing value, in any column. */
  private static final String MISSING = "-9999";

  private static final List<String> LONGITUDES = List.of("longitude", "lon", "long");
  private static final List<String> LATITUDES = List.of("latitude", "lat");
  private static final List<String> YEARS =
      List.of("first_yes_year", "mean_first_yes_year", "year");
  private static final List<String> DAYS =
      List.of("first_yes_doy", "mean_first_yes_doy", "doy", "day_of_year", "day");
  private static final List<String> DATES = List.of("observation_date", "date");

  private final Storage storage;
  private final CsvFile file;
  private final AnalysisSettings settings;

  /** All names that the files offer, in lower case, and the ones to show. */
  private final Set<String> offered = new HashSet<>();

  private final Set<String> species = new TreeSet<>();
  private final Set<String> phenophases = new TreeSet<>();

  private SightingFile(Storage storage, Path path, AnalysisSettings settings) {
    this.storage = storage;
    this.settings = settings;
    this.file =
        CsvFile.open(
            storage,
            path,
            SightingFile::fits,
            "the columns of a USA-NPN export, or longitude,latitude,year,day");
  }

  private static boolean fits(List<String> names) {
    Predicate<List<String>> has = some -> !Collections.disjoint(names, some);
    return has.test(LONGITUDES)
        && has.test(LATITUDES)
        && (has.test(DATES) || (has.test(YEARS) && has.test(DAYS)));
  }

  /**
   * Returns the sightings of the chosen species and phenophases, and throws if a choice is in no
   * file.
   */
  static List<Sighting> read(
      Storage storage, List<String> paths, AnalysisSettings settings, Journal journal) {
    List<SightingFile> files =
        paths.stream()
            .map(path -> new SightingFile(storage, storage.path(path), settings))
            .toList();
    files.forEach(own -> own.file.warnOfGuesses(journal));
    List<Sighting> all = files.stream().flatMap(own -> own.sightings().stream()).toList();
    check(files, "--species", settings.species(), own -> own.species);
    check(files, "--phenophases", settings.phenophases(), own -> own.phenophases);
    if (settings.phenophases().isEmpty()
        && files.stream().flatMap(own -> own.phenophases.stream()).distinct().count() > 1) {
      journal.warn(
          "the earliest of all phenophases counts, flowers and fruits too; choose with"
              + " --phenophases");
    }
    return all;
  }

  private static void check(
      List<SightingFile> files,
      String flag,
      List<String> asked,
      Function<SightingFile, Set<String>> shown) {
    for (String name : asked) {
      if (files.stream()
          .noneMatch(own -> own.offered.contains(flag + name.toLowerCase(Locale.ROOT)))) {
        String known =
            files.stream()
                .flatMap(own -> shown.apply(own).stream())
                .distinct()
                .sorted()
                .collect(Collectors.joining(", "));
        throw new BadInputException(
            "%s: %s has no '%s'. It has: %s."
                .formatted(
                    flag,
                    files.get(0).file.shown(),
                    name,
                    known.isEmpty() ? "none" : StringUtils.abbreviate(known, 1000)));
      }
    }
  }

  private List<Sighting> sightings() {
    String longitude = file.first(LONGITUDES).orElseThrow();
    String latitude = file.first(LATITUDES).orElseThrow();
    String date = file.first(DATES).orElse("");
    String year = file.first(YEARS).orElse("");
    String day = file.first(DAYS).orElse("");
    Dates.Order order = date.isEmpty() ? Dates.Order.UNKNOWN : file.dateOrder(storage, date);
    List<String> needed =
        date.isEmpty()
            ? List.of(longitude, latitude, year, day)
            : List.of(longitude, latitude, date);
    return file
        .<Optional<Sighting>>readAll(
            storage,
            row -> {
              if (!isChosen(row)
                  || needed.stream().anyMatch(column -> text(row, column).isEmpty())) {
                return Optional.empty();
              } else if (Math.abs(row.number(longitude)) > 180
                  || Math.abs(row.number(latitude)) > 90) {
                throw row.wrong("longitude and latitude must be in degrees");
              }
              LocalDate seen = date.isEmpty() ? fromParts(row, year, day) : row.date(date, order);
              return Optional.of(
                  new Sighting(
                      row.number(longitude),
                      row.number(latitude),
                      species(row),
                      seen == null ? (int) row.number(year) : seen.getYear(),
                      seen == null ? row.number(day) : seen.getDayOfYear()));
            })
        .stream()
        .flatMap(Optional::stream)
        .toList();
  }

  /** Beside a column month, the column day is the day of the month. */
  private @Nullable LocalDate fromParts(CsvRow row, String year, String day) {
    try {
      return day.equals("day") && file.columns().contains("month")
          ? LocalDate.of((int) row.number(year), (int) row.number("month"), (int) row.number(day))
          : null;
    } catch (DateTimeException e) {
      throw row.wrong(
          "year, month and day are no date; without the column month, day is the day of the year");
    }
  }

  private boolean isChosen(CsvRow row) {
    String phenophase =
        StringUtils.firstNonEmpty(text(row, "phenophase_description"), text(row, "phenophase"));
    boolean ofSpecies =
        matches(
            "--species",
            settings.species(),
            species(row),
            scientific(row),
            text(row, "species_id"));
    boolean ofPhase =
        matches(
            "--phenophases",
            settings.phenophases(),
            Objects.toString(phenophase, ""),
            text(row, "phenophase_id"));
    Stream.of(species(row)).filter(name -> !name.isEmpty()).forEach(species::add);
    Stream.ofNullable(phenophase).forEach(phenophases::add);
    return ofSpecies
        && ofPhase
        && (!file.columns().contains("phenophase_status")
            || row.optionalNumber("phenophase_status") == 1);
  }

  private boolean matches(String flag, List<String> asked, String... names) {
    Stream.of(names).forEach(name -> offered.add(flag + name.toLowerCase(Locale.ROOT)));
    return asked.isEmpty()
        || asked.stream().anyMatch(name -> StringUtils.equalsAnyIgnoreCase(name, names));
  }

  private static String species(CsvRow row) {
    return text(row, "common_name").isEmpty() ? scientific(row) : text(row, "common_name");
  }

  private static String scientific(CsvRow row) {
    return (text(row, "genus") + " " + text(row, "species")).strip();
  }

  private static String text(CsvRow row, String column) {
    String text = row.optionalText(column).strip();
    return CsvRow.isMissing(text) || text.matches(MISSING + "([.,]0*)?") ? "" : text;
  }
}
