package dev.tenon.discovery.design;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One screen of a user interface, with its states and its layout on a small display. */
@StoredAs("Screen")
record ScreenDesign(
    String name,
    @JsonPropertyDescription("What the user sees and can do there") String content,
    @JsonPropertyDescription("What it shows when there is no data yet") String empty,
    @JsonPropertyDescription("What it shows while it waits for data or saves") String loading,
    @JsonPropertyDescription("What it shows when something fails, and how the user continues")
        String error,
    @JsonPropertyDescription("How it is laid out on a phone or in a narrow window")
        String smallDisplay) {
  private static final List<String> COLUMNS =
      List.of("Screen", "Content", "Empty", "Loading", "Error", "Small display");

  private static final Pattern USER_INTERFACE =
      Pattern.compile(
          "(?i)\\b(?:screens?|web ?(?:app|site|page)s?|pages?|browsers?|tablets?|ipads?|phones?|dashboards?|user interface)\\b");

  static String table(List<ScreenDesign> screens) {
    return MarkdownBuilder.table(COLUMNS, screens.stream().map(ScreenDesign::cells));
  }

  List<String> problems() {
    return IntStream.range(0, COLUMNS.size())
        .filter(at -> Strings.normalizeWords(cells().get(at)).matches("|n a"))
        .mapToObj(
            at ->
                "the screen \""
                    + name
                    + "\" has nothing under \""
                    + COLUMNS.get(at)
                    + "\": describe it, or say why that cannot happen")
        .toList();
  }

  private List<String> cells() {
    return List.of(name, content, empty, loading, error, smallDisplay);
  }

  /** With no model, asks the user for the screens if the description mentions a user interface. */
  static List<ScreenDesign> askAll(ListAnswerPrompter ask, String description) {
    if (!USER_INTERFACE.matcher(description).find()) {
      return List.of();
    }
    var screens = new ArrayList<ScreenDesign>();
    for (String item :
        ask.askList("screens", "Which screens does it have, as in `Cart: lists the items`?")) {
      String name = ListAnswerPrompter.itemName(item);
      String key = "screen-" + (screens.size() + 1);
      screens.add(
          new ScreenDesign(
              name,
              ListAnswerPrompter.itemDetail(item),
              ask.askOptional(key + "-empty", name + ": what does it show when there is no data?"),
              ask.askOptional(key + "-loading", name + ": what does it show while it loads?"),
              ask.askOptional(key + "-error", name + ": what does it show after an error?"),
              ask.askOptional(key + "-small", name + ": how is it laid out on a small display?")));
    }
    return screens;
  }
}
