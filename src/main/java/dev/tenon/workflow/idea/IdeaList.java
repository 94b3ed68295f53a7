package dev.tenon.workflow.idea;

import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Every idea, one a line. {@code damaged} says why the others cannot be read, by their names. */
record IdeaList(List<Idea> ideas, Map<String, String> damaged, List<Takeover> elsewhere)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("elsewhere", elsewhere.stream().map(Takeover::name).toList())
        .put(
            "damaged",
            damaged.entrySet().stream()
                .map(
                    entry ->
                        new Json().put("idea", entry.getKey()).put("message", entry.getValue()))
                .toList())
        .put(
            "ideas",
            ideas.stream()
                .map(idea -> IdeaReport.brief(idea).put("sittings", idea.sittings().size()))
                .toList());
  }

  @Override
  public void describe(Page page) {
    if (ideas.isEmpty() && damaged.isEmpty() && elsewhere.isEmpty()) {
      page.line("There is no idea here yet.").next("tenon idea new \"what you have in mind\"");
    }
    int width = ideas.stream().mapToInt(idea -> idea.name().length()).max().orElse(0) + 2;
    for (Idea each : ideas) {
      Json idea = IdeaReport.brief(each);
      page.add(Tone.STRONG, Page.padded(idea.string("idea"), width))
          .add(
              Page.padded(idea.string("state"), 13)
                  + Page.padded(idea.string("verdict"), 15)
                  + idea.number("met")
                  + " of "
                  + new Readiness(each).checklist().size()
                  + "  ")
          .line(
              Tone.FAINT,
              Page.padded(Words.count(each.sittings().size(), "sitting"), 12)
                  + idea.string("updated"));
      // A title that the name spells out would only repeat it.
      if (!idea.string("title")
          .toLowerCase(Locale.ROOT)
          .replace(' ', '-')
          .equals(idea.string("idea"))) {
        page.line("  " + idea.string("title"));
      }
    }
    damaged.forEach(
        (name, why) ->
            page.add(Tone.STRONG, Page.padded(name + "  ", width))
                .line(Tone.BAD, "damaged")
                .line("  " + why));
    elsewhere.forEach(
        other -> page.line("`" + other.command() + "` takes over the one of that name in ideas/."));
    if (!ideas.isEmpty()) {
      page.next(
          "tenon idea show " + (ideas.size() == 1 ? Names.quoted(ideas.get(0).name()) : "NAME"));
    }
  }
}
