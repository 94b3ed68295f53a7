package dev.tenon.discovery.idea;

import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.stream.Stream;

/** The sections of a draft, in their order. */
@StoredAs("Part")
enum IdeaSection {
  SUMMARY("One-liner"),
  PROBLEM("Problem"),
  USERS("Target users"),
  CONCEPT("Core concept"),
  ALTERNATIVES("Existing solutions"),
  IMPACT("If it is not built"),
  MVP("MVP scope"),
  SUCCESS("Success criteria"),
  OUT("Out of scope"),
  RISKS("Constraints and risks");

  static final String EVIDENCE = "Evidence";
  static final String OPEN = "Open questions";
  static final String BACKLOG = "To research";
  static final List<String> HEADINGS =
      Stream.concat(
              Stream.of(values()).map(ideaSection -> ideaSection.heading),
              Stream.of(EVIDENCE, OPEN, BACKLOG))
          .toList();

  final String heading;

  IdeaSection(String heading) {
    this.heading = heading;
  }
}
