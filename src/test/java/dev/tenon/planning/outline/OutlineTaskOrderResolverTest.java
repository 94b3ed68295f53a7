package dev.tenon.planning.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanDraft.Item;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an outline learns of order from a document. */
class OutlineTaskOrderResolverTest {
  @Test
  void readsATableAndBreaksItsCycle() {
    var draft =
        draft(
            """
            # Clinic booking (PRD)
            ## Functional requirements
            | ID | Requirement | Priority | Depends on |
            |----|----|----|----|
            | REQ-1 | The system shall list free slots | Must | REQ-2 |
            | REQ-2 | Patients can book a slot | Should | REQ-1 |
            | REQ-3 | Send SMS reminders | Could | REQ-2 |
            | REQ-4 | Video visits | Won't | |
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("List free slots", "Patients can book a slot", "Send SMS reminders");
    assertThat(draft.tasks())
        .extracting(Item::covers)
        .containsExactly(List.of("REQ-1"), List.of("REQ-2"), List.of("REQ-3"));
    assertThat(draft.tasks()).extracting(Item::priority).containsExactly("P1", "P2", "P3");
    assertThat(draft.tasks())
        .extracting(Item::needs)
        .containsExactly(List.of("T2"), null, List.of("T2"));
  }

  @Test
  void foldsFeaturesIntoTheRoadmapThatRepeatsThem() {
    var draft =
        draft(
            """
            <context>
            # Overview
            Chorely is a chore rota for shared flats.
            # Core Features
            - **Rota generation**
              - What it does: assigns chores
              - Why it's important: fairness
            - **Swap requests**: trade a chore
            - **Reminders**: a nudge each morning
            - **Leaderboard**: points per chore
            </context>
            <PRD>
            # Technical Architecture
            - Postgres
            # Development Roadmap
            ## Phase 1: MVP
            - Set up the database schema
            - Generate the weekly rota
            - Morning reminders
            ## Phase 2
            - Swap requests between flatmates
            - Calendar export
            # Logical Dependency Chain
            1. Schema
            2. Rota
            # Risks and Mitigations
            - Churn
            </PRD>
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Set up the database schema",
            "Generate the weekly rota",
            "Morning reminders",
            "Swap requests between flatmates",
            "Calendar export",
            "Leaderboard: points per chore");
    assertThat(draft.title()).isEqualTo("Chorely");
    assertThat(draft.tasks().get(1).description()).contains("assigns chores");
    assertThat(draft.tasks().get(3).needs()).containsExactly("T1", "T2", "T3");
  }

  @Test
  void ordersFeaturesByTheRoadmapThatNamesThem() {
    var draft =
        draft(
            """
            # Budgeteer
            ## What is it?
            An app for personal budgets.
            ## 🚀 Features
            1. **Accounts** – add bank accounts
            2. **Goals** – set savings goals
            3. **Notes**: attach a note to a payment
            4. **Status**: see whether a bill is paid
            5. Budget alerts
            ## Roadmap
            - Phase 1: accounts, goals
            - Phase 2: notes, status and budget alerts
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Accounts: add bank accounts",
            "Goals: set savings goals",
            "Notes: attach a note to a payment",
            "Status: see whether a bill is paid",
            "Budget alerts");
    assertThat(draft.tasks().get(4).needs()).containsExactly("T1", "T2");
  }

  @Test
  void chainsTheStepsOfAPlan() {
    var draft =
        draft(
            """
            # Move billing to events
            ## Context
            It is slow.
            ## Implementation plan
            ### Step 1: Add an outbox table
            Write events in the same transaction.
            ### Step 2: Publish events
            A relay reads the outbox.
            - at least once
            - in order
            ### Step 3: Remove the cron job
            Delete it.
            ## Testing
            Run it in staging.
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("Add an outbox table", "Publish events", "Remove the cron job");
    assertThat(draft.tasks())
        .extracting(Item::needs)
        .containsExactly(null, List.of("T1"), List.of("T2"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Depends on: Ledger, Import and export",
        "Sums it up. Requires the ledger and Import and export.",
        "**Depends on:** `Ledger`; import",
        "- Dependencies: Ledger & Import and export",
        "Prerequisites:\n- Ledger\n- Import and export"
      })
  void readsDependenciesByName(String statement) {
    var draft =
        draft(
            "## Features\n### Ledger\nSums.\n### Import and export\nCSV.\n### Report\n"
                + statement);
    assertThat(draft.tasks())
        .extracting(Item::needs)
        .containsExactly(null, null, List.of("T1", "T2"));
  }

  @Test
  void takesNoDependencyFromEverydayProse() {
    var draft =
        draft(
            """
            ## Features
            ### Backup
            Copies the files.
            ### Cleanup
            After backup, old copies go. It needs backup space.
            ### Viewer
            It has no dependency on Backup.
            """);
    assertThat(draft.tasks()).extracting(Item::needs).containsExactly(null, null, null);
  }

  @Test
  void putsFeaturesAndOtherRoadmapWorkInTheOrderOfThePhases() {
    var draft =
        draft(
            """
            ## Overview
            `sheetconv` turns one table format into another.
            ## Features
            ### Converters
            #### F1: JSON to CSV
            #### F2: CSV to JSON
            Quotes follow the YAML rules.
            ### Shell
            #### F3: Watch mode
            #### F4: Progress bar
            ## Roadmap
            ### Phase 0: Groundwork
            - `lib/yaml`
            ### Phase 1
            - CSV to JSON, streamed
            - Watch mode
            ### Phase 2
            - JSON to CSV
            ### Phase 3: Homebrew formula
            Publish a tap.
            ### Phase 4: Public beta
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Groundwork: `lib/yaml`",
            "CSV to JSON",
            "Watch mode",
            "Progress bar",
            "JSON to CSV",
            "Homebrew formula");
    assertThat(draft.tasks())
        .extracting(Item::needs)
        .containsExactly(
            null,
            List.of("T1"),
            List.of("T1"),
            List.of("T1"),
            List.of("T2", "T3", "T4"),
            List.of("T5"));
    assertThat(draft.tasks().get(1).description()).contains("streamed");
    assertThat(draft.title()).isEqualTo("sheetconv");
  }

  @Test
  void putsFutureWorkAfterTheMainWork() {
    var draft =
        draft(
            """
            # Seed swap
            ## Future enhancements
            - Postage labels
            - Seller ratings
            ## Build order
            1. Member accounts
            2. Seed listings
            3. Swap offers
            """);
    assertThat(draft.tasks())
        .extracting(Item::needs)
        .containsExactly(null, List.of("T1"), List.of("T2"), List.of("T3"), List.of("T3"));
  }

  private static PlanDraft draft(String text) {
    return OutlinePlanner.draft(text, "fallback");
  }
}
