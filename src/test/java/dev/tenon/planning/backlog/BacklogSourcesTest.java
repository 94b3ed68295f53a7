package dev.tenon.planning.backlog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The backlog holds only what the documents and the recorded decisions ask for. */
class BacklogSourcesTest {
  private static final String BACKLOG = ".tenon/backlog.md";
  private static final String CART = feature("cart", "Cart", "'quote': 'holds items for a week', ");

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .write(
                ".tenon/concept.md",
                "# Shop\n\nIt sells tickets for each performance.\n\n## Features\n\n- **Cart**: holds items\n  for a week\n- **Coupons**: cut prices\n\n## Out of scope\n\n- Gift wrapping for orders\n")
            .write(
                ".tenon/decisions.md",
                "# Decisions\n\n## Decisions\n\n- D-1 Coupons are not wanted.\n");
    model = new AgentScript(repo);
  }

  private static String feature(String id, String title, String more) {
    return "{'id': '%s', 'title': '%s', %s'description': 'Does it.', 'type': 'ui', 'days': 1, 'risk': 2, 'riskReason': 'It is new.', 'needs': [], 'priority': 'P1'}"
        .formatted(id, title, more);
  }

  private CommandOutcome propose(String... features) {
    return model
        .says(
            "features",
            "{'title': 'Shop', 'overview': 'A shop.', 'features': ["
                + String.join(", ", features)
                + "]}")
        .tenon("backlog", "--yes");
  }

  @Test
  void anInventedFeatureGoesBackAndIsNeverStored() {
    propose(
            CART,
            feature("search", "Search", "'quote': 'finds items by name', "),
            feature("paper", "Paper", "'quote': 'Gift wrapping for orders', "),
            feature("coupons", "Coupons", "'quote': 'Coupons: cut prices', "),
            feature("short", "Short", "'quote': 'items', "),
            feature("bare", "Bare", "")
                .replace("Does it.", "The concept says: “it must be very fast”"))
        .exits(1);
    assertThat(model.asked("features"))
        .contains(
            "search quotes \"finds items by name\", which is in none of the documents",
            "which the concept leaves out",
            "coupons cannot be a feature, because the decision record leaves out \"Coupons\"",
            "too short",
            "bare has no `quote`",
            "bare quotes \"it must be very fast\"")
        .doesNotContain("cart quotes");
    assertThat(repo.has(BACKLOG)).isFalse();

    propose(CART).exits(0);
    assertThat(repo.read(BACKLOG))
        .contains("Does it. The concept says: \"holds items for a week\"")
        .doesNotContain("perf-baseline");
  }

  @Test
  void noChecklistAddsWhatADesignOrTheConceptLeavesOut() {
    repo.write(".tenon/features/shop/overview.md", "# Overview\n")
        .write(
            ".tenon/features/shop/design.md",
            "---\ncontext: [.tenon/concept.md]\n---\n# Design\n\n## Stack\n\nIt has a dark mode.\n\n## Left out\n\n- Performance: it has ten users.\n");
    propose(feature("cart", "Cart", "")).exits(0);
    assertThat(repo.read(BACKLOG)).doesNotContain("perf-baseline", "theme-init");

    repo.write("project.godot", "")
        .write(
            ".tenon/concept.md", "# Garden\n\nYou plant flowers. There is no winning or losing.\n");
    propose(feature("plant", "Planting", "'loop': ['ACTION', 'REACTION', 'FEEDBACK'], ")).exits(0);
  }

  @Test
  void withNoModelARecordedDecisionTakesAFeatureOutOfTheOutline() {
    repo.tenon("backlog", "--yes")
        .exits(0)
        .says("Coupons is not a feature, because the decision record");
    assertThat(repo.read(BACKLOG)).contains("cart Cart").doesNotContain("coupons");
  }
}
