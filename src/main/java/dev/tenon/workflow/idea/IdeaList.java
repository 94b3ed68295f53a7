package dev.tenon.workflow.idea;

import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import java.util.List;

/** Every idea, one a line. */
record IdeaList(List<Idea> ideas) implements Report {
  @Override
  public Json json() {
    return new Json()
        .put(
            "ideas",
            ideas.stream()
                .map(idea -> IdeaReport.brief(idea).put("sittings", idea.sittings().size()))
                .toList());
  }

  @Override
  public void describe(Page page) {
    if (ideas.isEmpty()) {
      page.line("There is no idea here yet.").next("tenon idea new \"what you have in mind\"");
    }
    int width = ideas.stream().mapToInt(idea -> idea.name().length()).max().orElse(0) + 2;
    for (Json idea : json().objects("ideas")) {
      page.add(Tone.STRONG, Page.padded(idea.string("idea"), width))
          .add(
              Page.padded(idea.string("state"), 13)
                  + Page.padded(idea.string("verdict"), 15)
                  + idea.number("met")
                  + " of 7  ")
          .line(
              Tone.FAINT,
              Page.padded(Words.count(idea.number("sittings"), "sitting"), 12)
                  + idea.string("updated"));
    }
  }
}
