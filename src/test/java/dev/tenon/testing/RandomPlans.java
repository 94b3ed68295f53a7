package dev.tenon.testing;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TestTimingPreference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Small plans with no ring, in no order, whose tasks have needs, files and estimates. */
public final class RandomPlans {
  private RandomPlans() {}

  public static Plan of(List<Task> tasks) {
    return new Plan(
        new Plan.Header(null, "", "", TestTimingPreference.FIRST, null), tasks, List.of());
  }

  public static Plan next(Random random) {
    var tasks = new ArrayList<Task>();
    for (int i = 0, count = 1 + random.nextInt(25); i < count; i++) {
      List<String> needs =
          i == 0 ? List.of() : random.ints(random.nextInt(3), 0, i).mapToObj(n -> "T" + n).toList();
      List<String> files =
          random
              .ints(random.nextInt(3), 0, 20)
              .mapToObj(n -> "d" + n % 4 + "/" + (n < 4 ? "" : "f" + n / 4))
              .toList();
      tasks.add(
          Task.of(
              "T" + i,
              "A",
              Map.of(
                  TaskField.NEEDS,
                  needs,
                  TaskField.FILES,
                  files,
                  TaskField.ESTIMATE,
                  List.of((1 + random.nextInt(9)) + "m")),
              ""));
    }
    Collections.shuffle(tasks, random);
    return of(tasks);
  }
}
