package dev.tenon.planning.outline;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The topic of a section, recognised from its heading. The first matching topic wins. The most
 * common headings of a few languages besides English are included. Other documents are understood
 * from their structure alone.
 */
enum OutlineSectionKind {
  /** Work that the document declares out of scope or already done. */
  EXCLUDED(
      "non goals?|(out of|not in) scope.*|won'?t (have|do|fix).*|not (doing|planned|included)|exclusions",
      "what .*(is|are) not.*|what .*(not|n't) (do|build).*|done|completed|shipped|changelog",
      "nicht ziele|hors périmètre|fuera de(l)? alcance|fora d[eo] escopo|非目标|対象外"),
  SUMMARY(
      "overview|summary|tl;dr|abstract|vision|introduction|concept|pitch|purpose|about|what is (it|this)",
      "überblick|übersicht|einleitung|zusammenfassung|résumé|présentation|resumen|introducción",
      "visão geral|introdução|обзор|введение|概述|简介|概要"),
  /** An attribute of a feature or phase, or of the document itself. */
  FIELD(
      "description|(acceptance|exit|success|completion) criteria|acceptance|definition of done",
      "goal|objective|inputs|outputs|behaviou?r|rationale|what it does|why it.*|how it works|scenarios?",
      "depends on|dependencies|priority|effort|estimate|duration|status|date|authors?|owner|version|updated"),
  ASIDE(
      "background|context|motivation|problems?|pain points|why\\b.*|who\\b.*|goals|objectives|audience",
      "personas?|users|stakeholders|risks?|mitigations?|challenges|drawbacks|trade offs|limitations",
      "metrics|kpis?|criteria|glossary|terminology|definitions|questions|faq|alternatives?\\b.*|prior art",
      "appendi(x|ces)\\b.*|references|see also|related\\b.*|assumptions|constraints|contents|history",
      "competit\\w+\\b.*|market\\w*|research|positioning|principles|pillars|non negotiables|conclusion",
      "considerations|rollout( plan)?|timeline considerations|budget|team|approvals?|sign off",
      "test(ing)? (strategy|plan|requirements)\\b.*|user (experience|flows?|journeys?)|(tech|technology) stack",
      "licen[cs]e|contributing|installation|usage|getting started|credits|acknowledge?ments|examples?",
      "current (state|situation|behaviou?r)|inspirations?|influences|monetization|business (model|case)",
      "decisions|entities|open (items|issues)|failure modes|(launch|release|review) checklist",
      "hintergrund|ziele?|zielgruppe|risiken|glossar|offene fragen|anhang|contexte|objectifs?|risques",
      "glossaire|annexes?|contexto|antecedentes|objetivos?|riesgos|riscos|glos+[aá]rio|цели|риски",
      "глоссарий|背景|目标|目的|风险|术语|附录|リスク|用語集?"),
  QUALITIES("non ?functional( requirements)?|nfrs?|quality attributes"),
  FUTURE("future( \\w+)?|later|someday|stretch goals?|post (mvp|launch)"),
  /** One step of a roadmap. */
  STAGE(
      "(phase|milestone|sprint|stage|step|week|month|iteration|release|version|fase|etapa|étape|этап)s?"
          + " ([\\d.]+|[ivx]+|[a-e]|one|two|three|four|five)\\b.*",
      "(v\\d[\\d.x]*|m\\d|q[1-4])\\b.*|第.阶段.*"),
  CHAIN("dependency (chain|order|graph)|(build|implementation) order"),
  ROADMAP(
      "road ?map|milestones|phases|timeline|(implementation|development|delivery|release|work) (plan|steps)",
      "plan|next steps|work breakdown|meilensteine|feuille de route|hoja de ruta|路线图|ロードマップ"),
  STORIES("stories"),
  FEATURES(
      "features?( (list|set|tree|specifications?))?|requirements?|functionality|capabilit(ies|y tree)",
      "scope|in scope|deliverables|tasks|to ?dos?|backlog|wish ?list|ideas|epics|work items|action items",
      "enhancements|improvements|changes|bugs|fixes|mvp|p\\d|(must|should|could|nice to) haves?",
      "what (we|i) (need|want)|what (to|we're|we are|we will) build(ing)?",
      "(high|medium|low) priority|funktionen|(funktionale )?anforderungen|aufgaben|fonctionnalités",
      "exigences|tâches|funcionalidades|requisitos( funcionales| funcionais)?|características|tareas",
      "требования|функции|задачи|.{0,4}(功能|需求|機能|要件)"),
  /** Use cases count as work only if the document lists no other work. */
  USES("use cases"),
  ARCHITECTURE("architecture"),
  DESIGN(
      "design|proposal|solution|approach|specification|implementation|details|gameplay|mechanics"),
  OTHER("(?!)");

  private static final String QUALIFIERS =
      "(?:(?:the|our|core|key|main|primary|major|potential|known|open|unresolved|technical|product|project"
          + "|business|success|target|user|executive|logical|development|functional|detailed|proposed"
          + "|high level|system|design|additional|advanced|planned|general|estimated|last|table of"
          + "|revision|game|elevator|other|new|mvp|ux) )*";
  private static final Pattern JOINER = Pattern.compile(" (?:and|&|\\+|und|et|y|[–—]) | ?[/,:：] ?");

  private final Pattern whole;
  private final Pattern ending;

  OutlineSectionKind(String... phrases) {
    var any = "(?:" + String.join("|", phrases) + ")(?: statement| analysis)?";
    whole = Pattern.compile(QUALIFIERS + any);
    // The lookahead excludes open-ended phrases, which count only at the start of a heading.
    ending = Pattern.compile(".* (?!why|who|what|related|market|step|v\\d|done|plan$)" + any);
  }

  boolean listsWork() {
    return this == FEATURES || this == STORIES || this == QUALITIES || this == FUTURE || isPlan();
  }

  boolean isPlan() {
    return this == ROADMAP || this == CHAIN || this == STAGE;
  }

  boolean isNeverWork() {
    return this == EXCLUDED || this == SUMMARY || this == FIELD || this == ASIDE;
  }

  /**
   * Matches the heading as a whole. This suits headings inside a feature list, where "Risk scoring"
   * and "Export metrics" are features.
   */
  static OutlineSectionKind matchExactly(String heading) {
    var first = parts(heading).get(0);
    for (var topic : values()) {
      if (topic.whole.matcher(first).matches()) {
        return topic;
      }
    }
    return OTHER;
  }

  /**
   * Also matches the end of a heading. This suits a document's chapters, where "Delivery risks" is
   * about risks.
   */
  static OutlineSectionKind matchLoosely(OutlineNode heading) {
    if (heading.topic() != OTHER) {
      return heading.topic();
    }
    for (var part : parts(heading.text())) {
      for (var topic : values()) {
        if (topic.whole.matcher(part).matches()
            || (mayMatchEnding(topic) && topic.ending.matcher(part).matches())) {
          return topic;
        }
      }
    }
    return OTHER;
  }

  /**
   * Whether the topic may match the end of a heading. "Input architecture" and "Level design" are
   * things to build, and "Enemy behaviour" is not a field, so those topics may not.
   */
  private static boolean mayMatchEnding(OutlineSectionKind topic) {
    return topic != ARCHITECTURE && topic != DESIGN && topic != FIELD && topic != FUTURE;
  }

  private static List<String> parts(String heading) {
    var words =
        OutlineTaskTitleExtractor.unnumbered(heading.substring(0, Math.min(heading.length(), 200)))
            .toLowerCase(Locale.ROOT)
            .replaceAll("\\([^)]*\\)|\\[[^]]*]|[?!]", "")
            .replace('’', '\'')
            .replace("ui/ux", "ux")
            .replace(" - ", " — ")
            .replaceAll("[-\\s]+", " ")
            .strip();
    return List.of(JOINER.split(words, -1));
  }
}
