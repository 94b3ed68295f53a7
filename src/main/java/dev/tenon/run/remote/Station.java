package dev.tenon.run.remote;

import dev.tenon.agent.Crew;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.Interruption;
import dev.tenon.os.Json;
import dev.tenon.os.Lock;
import dev.tenon.os.StopException;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Parcel;
import dev.tenon.run.site.Site;
import dev.tenon.run.testbed.Orders;
import dev.tenon.run.work.Harvest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A worker's clone of one repository, in which it carries out orders with the code of a local run.
 */
public final class Station implements AutoCloseable {
  private static final String RECORDS = "worker";

  private final Project project;
  private final Config own;
  private final Crew crew;
  private final String name;
  private final Interruption interruption;
  private final Site home;
  private final Lock lock;
  private final Map<String, Site> sites = new ConcurrentHashMap<>();
  private final AtomicInteger numbers = new AtomicInteger();

  /**
   * Takes the clone for this process. What a killed worker's agents had done is kept under refs.
   */
  public Station(Project project, Crew crew, String name, Interruption interruption) {
    this.project = project;
    this.own = project.config();
    this.crew = crew;
    this.name = name;
    this.interruption = interruption;
    this.home = new Site(project, RECORDS, own, List.of(), own.timeout(), interruption);
    this.lock =
        home.hold(
            holder ->
                new StopException(
                    "locked",
                    project.repository().top() + " is the clone of another worker, " + holder + ".",
                    "give that one more --slots, or start this one in a clone of its own"));
    for (Attempt left : home.attempts.all()) {
      numbers.accumulateAndGet(left.number(), Math::max);
      var harvest = new Harvest(home, left);
      if (left.state() == Attempt.State.WORKING) {
        var unused = harvest.abandon(Setback.interrupted("the worker was cut off"));
      }
      harvest.sweep();
    }
  }

  /** {@code slot} tells the jobs apart that run on this machine at one time. */
  public Errand accept(Parcel order, int slot, Interruption stop) {
    Json content = order.content();
    FormatVersion.require(String.valueOf(content.number("tenon")), "the run's order", 1);
    Site site =
        sites.computeIfAbsent(
            content.object("settings").toString(), unused -> site(content.object("settings")));
    return new Errand(site, crew, name, order, numbers.incrementAndGet(), slot, stop);
  }

  private Site site(Json settings) {
    return new Site(
        project.within(settings.string("root")),
        RECORDS,
        Orders.config(own, settings),
        settings.strings("plan"),
        Duration.ofMillis(settings.number("timeout")),
        interruption);
  }

  @Override
  public void close() {
    try (Lock unused = lock) {
      home.trimCaches();
    }
  }
}
