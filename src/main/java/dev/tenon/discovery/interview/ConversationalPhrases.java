package dev.tenon.discovery.interview;

import java.util.List;
import java.util.regex.Pattern;

/** Finds English phrases that point back into a conversation, and so mean nothing in a document. */
public final class ConversationalPhrases {
  private static final String PHRASE =
      "(?i)\\b(?:as|like) (?:I|you|the user)(?: already| just)? (?:said|mentioned|told you)(?: before| earlier| above)?\\b";
  private static final Pattern ANYWHERE = Pattern.compile(PHRASE);
  private static final Pattern OPENING = Pattern.compile("^\\s*" + PHRASE + "[,:]\\s*(?=\\S)");

  private ConversationalPhrases() {}

  /** Returns a problem for each such phrase in a model's text. */
  public static List<String> problems(String text) {
    return ANYWHERE
        .matcher(text)
        .results()
        .map(
            found ->
                "\""
                    + found.group()
                    + "\" refers to the conversation; state the fact for a reader who was not there")
        .distinct()
        .toList();
  }

  /** Removes such a phrase from the start of an answer. */
  public static String withoutOpening(String answer) {
    return OPENING.matcher(answer).replaceFirst("");
  }
}
