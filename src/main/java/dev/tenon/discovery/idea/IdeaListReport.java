package dev.tenon.discovery.idea;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Every idea, one a line. {@code damaged} says why the others cannot be read, by their names. */
record IdeaListReport(
    List<IdeaFolder> ideas, Map<String, String> damaged, List<ForeignIdeaImport> elsewhere)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("elsewhere", elsewhere.stream().map(ForeignIdeaImport::name).toList())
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
  public void describe(ReportPage page) {
    if (ideas.isEmpty() && damaged.isEmpty() && elsewhere.isEmpty()) {
      page.line("There is no idea here yet.").next("tenon idea new \"what you have in mind\"");
    }
    int width = ideas.stream().mapToInt(idea -> idea.name().length()).max().orElse(0) + 2;
    for (IdeaFolder each : ideas) {
      Json idea = IdeaReport.brief(each);
      page.add(Tone.STRONG, ReportPage.padded(idea.string("idea"), width))
          .add(
              ReportPage.padded(idea.string("state"), 13)
                  + ReportPage.padded(idea.string("verdict"), 15)
                  + idea.number("met")
                  + " of "
                  + new IdeaReadiness(each).checklist().size()
                  + "  ")
          .line(
              Tone.FAINT,
              ReportPage.padded(Strings.count(each.sittings().size(), "sitting"), 12)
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
            page.add(Tone.STRONG, ReportPage.padded(name + "  ", width))
                .line(Tone.BAD, "damaged")
                .line("  " + why));
    elsewhere.forEach(
        other -> page.line("`" + other.command() + "` takes over the one of that name in ideas/."));
    if (!ideas.isEmpty()) {
      page.next(
          "tenon idea show "
              + (ideas.size() == 1 ? SafeNames.quoted(ideas.get(0).name()) : "NAME"));
    }
  }
}
