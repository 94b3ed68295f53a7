package dev.tenon.planning.outline;

import dev.tenon.planning.outline.OutlineNode.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Finds lists of work that have no bullets, as in an e-mail or a quick note. */
final class UnbulletedListFinder {
  private static final Pattern CAPTION =
      Pattern.compile("(?i)(.* )?to[ -]?dos?( list)?( for .*)?|tasks( for .*)?|.*:");
  private static final Pattern SHORT_LINE = Pattern.compile(".{0,70}[^.,;!?。]");
  private static final Pattern DEMAND =
      Pattern.compile(
          "(?i)(?<!n['’]t |not |no )\\b(must|shall|should|(needs?|ha(ve|s)) to)\\b"
              + "|\\b(we|I) (also )?(need|want) (to|an?)\\b");

  private UnbulletedListFinder() {}

  /** Returns the nodes, with each paragraph that asks for work replaced by list items. */
  static List<OutlineNode> convertToLists(List<OutlineNode> nodes) {
    var itemised = new ArrayList<OutlineNode>();
    for (var node : nodes) {
      if (node.kind() == Kind.PARAGRAPH) {
        var items = lines(node, nodes.size() == 1);
        items = items.isEmpty() ? demands(node) : items;
        itemised.addAll(items.isEmpty() ? List.of(node) : items);
      } else if (node.kind() == Kind.SECTION) {
        var body = convertToLists(node.children());
        itemised.add(new OutlineNode(node.kind(), node.text(), node.lead(), node.source(), body));
      } else {
        itemised.add(node);
      }
    }
    return itemised;
  }

  /**
   * Returns a paragraph's lines as items, if they form a list. Short lines among other text could
   * be a postal address, so they count only if they have a caption or an imperative verb.
   */
  private static List<OutlineNode> lines(OutlineNode paragraph, boolean alone) {
    var all = paragraph.source().lines().map(String::strip).toList();
    boolean captioned = !all.isEmpty() && CAPTION.matcher(all.get(0)).matches();
    var lines = all.subList(captioned ? 1 : 0, all.size());
    boolean allShort = lines.size() > 1 && lines.stream().allMatch(SHORT_LINE.asMatchPredicate());
    long imperatives = lines.stream().filter(OutlineTaskTitleExtractor::isImperative).count();
    boolean list =
        allShort
            ? captioned || alone || imperatives > 0
            : imperatives > 1 && imperatives == lines.size();
    return list ? lines.stream().map(line -> item(line, line)).toList() : List.of();
  }

  /**
   * Returns an item for each sentence that asks for something, with the explanation that follows.
   */
  private static List<OutlineNode> demands(OutlineNode paragraph) {
    var items = new ArrayList<OutlineNode>();
    for (var sentence : OutlineTaskTitleExtractor.sentences(paragraph.text())) {
      if (!sentence.endsWith("?")
          && (DEMAND.matcher(sentence).find()
              || OutlineTaskTitleExtractor.isImperative(sentence))) {
        items.add(item(sentence, sentence));
      } else if (!items.isEmpty()) {
        var last = items.remove(items.size() - 1);
        items.add(item(last.text(), last.source() + " " + sentence));
      }
    }
    return items;
  }

  private static OutlineNode item(String text, String source) {
    return new OutlineNode(Kind.BULLET, text, "", source, List.of());
  }
}
