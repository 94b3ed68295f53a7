package dev.tenon.format.foreign;

import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Hidden;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.MarkdownReading;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.os.Json;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The JSON block of {@code waves} with which a Kiro plan may end. Each wave follows the last. */
final class KiroWaves {
  private KiroWaves() {}

  /** Orders the tasks by their waves. False if the plan has none. */
  static boolean order(MarkdownReading reading) {
    for (Hidden.Fence fence : reading.document.hidden().fences) {
      String text = new Passage(reading.document, fence.open() + 1, fence.close()).text();
      if (text.matches("(?s)\\s*\\{\\s*\"waves\".*")) {
        List<List<Found>> waves =
            Json.parse(text).map(json -> waves(json, reading.listing.tasks)).orElse(List.of());
        if (waves.stream().anyMatch(wave -> !wave.isEmpty())) {
          Listing.inSteps(waves);
          placeTheRest(reading.listing.tasks, waves);
          return true;
        }
        reading.listing.warn(
            reading.document.name(),
            fence.open(),
            "unread-order",
            "these waves cannot be read, so the tasks go in file order",
            "write them as valid JSON, each with a list of `tasks`");
      }
    }
    return false;
  }

  private static List<List<Found>> waves(Json json, List<Found> tasks) {
    var left = new LinkedHashSet<>(tasks);
    var waves = new ArrayList<List<Found>>();
    for (Json wave : json.objects("waves")) {
      List<String> ids =
          wave.raw("tasks") instanceof List<?> named
              ? named.stream().map(String::valueOf).toList()
              : List.of();
      List<Found> members =
          left.stream()
              .filter(task -> ids.stream().anyMatch(id -> (task.id + ".").startsWith(id + ".")))
              .toList();
      members.forEach(left::remove);
      waves.add(members);
    }
    return waves;
  }

  /** Checkpoints are in no wave. Each waits for all that stands before it. */
  private static void placeTheRest(List<Found> tasks, List<List<Found>> waves) {
    Set<Found> placed = waves.stream().flatMap(List::stream).collect(Collectors.toSet());
    var before = new ArrayList<Found>();
    for (Found task : tasks) {
      if (!placed.contains(task)) {
        task.follows = List.copyOf(before);
      }
      if (!task.optional) {
        if (!placed.contains(task)) {
          before.clear();
        }
        before.add(task);
      }
    }
  }
}
