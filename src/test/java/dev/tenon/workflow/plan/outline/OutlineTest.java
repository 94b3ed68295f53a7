package dev.tenon.workflow.plan.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.plan.Draft;
import dev.tenon.plan.Draft.Item;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutlineTest {
  @Test
  void takesTheFeaturesOfAPrdAndNotItsDatesOrRisks() {
    var draft =
        draft(
            """
            ---
            title: "PRD: Pantry"
            status: draft
            ---
            # Pantry PRD

            ## Table of Contents
            - [Overview](#overview)
            - [Features](#features)

            ## Overview
            Pantry tracks what food a household has at home.

            ## Goals and non-goals
            - Waste less food

            ## Key Features
            ### Barcode scanning
            Scan a product to add it.
            #### Acceptance criteria
            - [ ] EAN-13 works
            - [ ] Works offline
            ### Expiry reminders
            - Push a reminder two days before
            - Snooze
            ### Shopping list
            **Requirements**
            - Add items that ran out
            ### Usage metrics dashboard
            Charts of waste.
            ### Background sync
            Sync when online.
            ### Out of scope
            - Recipes

            ## Go-to-market
            Launch on forums.

            ## Timeline
            | Milestone | Date |
            |---|---|
            | Alpha | March |
            | Beta | April |
            | GA | June |

            ## Delivery risks
            - Camera quality
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Barcode scanning",
            "Expiry reminders",
            "Shopping list",
            "Usage metrics dashboard",
            "Background sync");
    assertThat(draft.title()).isEqualTo("Pantry");
    assertThat(draft.goal()).isEqualTo("Pantry tracks what food a household has at home.");
    assertThat(draft.tasks().get(0).description()).contains("Scan a product", "Works offline");
    assertThat(draft.tasks()).allMatch(task -> task.checks() == null && task.needs() == null);
  }

  @Test
  void takesTheDesignOfAnRfcAndNothingFromItsCode() {
    var draft =
        draft(
            """
            RFC 0042: Resumable uploads
            ===========================

            Summary
            -------
            Let clients resume an interrupted upload.

            Motivation
            ----------
            - Large uploads fail.

            Detailed design
            ---------------
            ### Upload sessions
            POST /uploads creates a session.
            ### Chunk storage
            Chunks go to the blob store.
            ```
            # Features
            - not a task
            ```
            ### Garbage collection
            Sessions expire after a day.

            Security considerations
            -----------------------
            Tokens are secret.

            Drawbacks
            ---------
            More state.

            Rationale and alternatives
            --------------------------
            - tus

            Unresolved questions
            --------------------
            - Size?
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("Upload sessions", "Chunk storage", "Garbage collection");
    assertThat(draft.title()).isEqualTo("Resumable uploads");
  }

  @Test
  void takesTheChaptersOfAGameDesign() {
    var draft =
        draft(
            """
            # Moth Light: Game Design Document
            ## Elevator pitch
            You are a moth crossing a city at night.
            ## Target audience
            Casual players.
            ## Story
            A moth seeks the moon.
            ## Gameplay
            ### Flight
            Tap to flap.
            ### Lamps
            Lamps pull the moth in.
            ## Enemies
            - Bat
            - Spider
            ## Level design
            Five districts.
            ## Audio
            Soft piano.
            ## Milestones
            1. Prototype
            2. Vertical slice
            3. Beta
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Story: A moth seeks the moon",
            "Flight: Tap to flap",
            "Lamps: Lamps pull the moth in",
            "Enemies",
            "Level design",
            "Audio: Soft piano");
    assertThat(draft.title()).isEqualTo("Moth Light");
  }

  @Test
  void takesTheOpenWishesOfAReadme() {
    var draft =
        draft(
            """
            # jot

            A tiny note taker for the terminal.

            ## Installation
                pip install jot
            ## Usage
            - `jot add`
            ## Things I'd like to add
            - dark mode
            - export to PDF (maybe via pandoc)
            - [x] tags
            - TBD
            - sync with git, so that I can use it on two machines without having to copy the files around by hand
            ## License
            MIT
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Dark mode",
            "Export to PDF (maybe via pandoc)",
            "Sync with git, so that I can use it on two machines");
  }

  @Test
  void namesAStoryByWhatIsWanted() {
    var draft =
        draft(
            """
            # Library kiosk
            ## Personas
            - Ann, a reader
            ## User stories
            ### Borrowing
            - As a reader, I want to scan my card so that I can log in.
            - As a reader I want to renew a loan.
            ### Admin
            As a librarian, I want a list of overdue books, so I can chase them.
            As a librarian, I can block a card.
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("Scan my card", "Renew a loan", "A list of overdue books", "Block a card");
  }

  @Test
  void namesANumberedRequirementByItsStory() {
    var draft =
        draft(
            """
            # Requirements Document
            ## Introduction
            A timer for tea that rings once.
            ## Requirements
            ### Requirement 1
            **User Story:** As a drinker, I want to pick a tea, so that the time is set.
            #### Acceptance Criteria
            1. WHEN x THEN y
            ### Requirement 2
            **User Story:** As a drinker, I want to pause the timer, so that I can leave.
            ### Requirement 3
            **User Story:** As a drinker, I want a bell at the end.
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("Pick a tea", "Pause the timer", "A bell at the end");
  }

  @Test
  void readsHeadingsInCapitals() {
    var draft =
        draft(
            """
            BIKE SHED BOOKING

            OVERVIEW
            Staff book a place in the bike shed.

            FEATURES
                • Book a place for a day
                • Cancel a booking
                • See free places on a map

            NICE TO HAVE:
                • Weather warning

            RISKS
                • Nobody cycles
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Book a place for a day",
            "Cancel a booking",
            "See free places on a map",
            "Weather warning");
    assertThat(draft.tasks()).extracting(Item::priority).containsExactly(null, null, null, "P3");
  }

  @Test
  void readsNumberedHeadings() {
    var draft =
        draft(
            """
            Invoice mailer

            1. Introduction
            Sends invoices by e-mail every month.

            2. Requirements

            2.1 Rendering
            The system shall render a PDF.

            2.2 Sending
            It is sent over SMTP.

            2.3 Bounce handling
            Bounces are logged.

            3. Glossary
            SMTP: mail protocol
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Rendering: render a PDF", "Sending: It is sent over SMTP", "Bounce handling");
    assertThat(draft.title()).isEqualTo("Invoice mailer");
  }

  @Test
  void readsHeadingsThatEndInAColon() {
    var draft =
        draft(
            """
            Background:
            We lose keys.
            Requirements:
            1. The system must record who holds each key.
            2. Users should be able to request a key.
            3. Overdue keys trigger an e-mail.
            Out of scope:
            - Smart locks
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Record who holds each key", "Request a key", "Overdue keys trigger an e-mail");
    assertThat(draft.title()).isEqualTo("fallback");
    assertThat(draft.tasks()).extracting(Item::priority).containsExactly("P1", "P2", null);
  }

  @Test
  void readsRequirementsWithoutBullets() {
    var draft =
        draft(
            """
            Parking permits - Software Requirements Specification
            Author: Kim

            Purpose
            Residents apply for permits online.

            Functional Requirements
            FR1: Residents can apply for a permit.
            FR2: Clerks approve or reject applications. Requires FR1.
            FR3 Permits are printed with a QR code.

            Open Questions
            Who pays?
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Residents can apply for a permit",
            "Clerks approve or reject applications",
            "Permits are printed with a QR code");
    assertThat(draft.title()).isEqualTo("Parking permits");
    assertThat(draft.tasks()).extracting(Item::needs).containsExactly(null, List.of("T1"), null);
  }

  @Test
  void keepsTheParagraphsThatFollowAnId() {
    var draft =
        draft(
            """
            # Fleet tracker
            ## 1. Product overview
            ### 1.1 Summary
            Shows where the vans are right now.
            ## 2. Goals
            - G1: Fewer phone calls
            ## 3. Requirements
            **FR-1: Live map**

            Vans appear on a map.
            - Refresh every 10 s

            FR-2: The system shall keep a trip history.

            It is kept for a year.

            **FR-3** Drivers can go off duty.
            ## 4. User stories
            - As a dispatcher I want a map.
            ## 5. Key decisions
            - D1: Use Postgres
            ## 6. Launch checklist
            - [ ] Tell sales
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("Live map", "Keep a trip history", "Drivers can go off duty");
    assertThat(draft.tasks().get(1).description()).contains("kept for a year");
  }

  @Test
  void readsAChecklist() {
    var draft =
        draft(
            """
            - [ ] Parse the config
            - [x] Set up CI
            - [ ] Print a report
              - [ ] as JSON
            - [ ] ???
            - [ ] Handle UTF-8 names
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("Parse the config", "Print a report", "Handle UTF-8 names");
    assertThat(draft.tasks()).extracting(Item::covers).containsExactly(null, null, null);
  }

  @Test
  void readsABareList() {
    var draft =
        draft(
            """
            * login page
            * password reset
            * profile
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("Login page", "Password reset", "Profile");
  }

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
  void fallsBackOnStructureInAnUnknownLanguage() {
    var draft =
        draft(
            """
            # Saunavaraus
            ## Tausta
            Taloyhtiön sauna varataan nyt paperilla.
            ## Toiminnot
            - Asukas varaa vuoron
            - Asukas peruu vuoron
            - Isännöitsijä näkee varaukset
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Asukas varaa vuoron", "Asukas peruu vuoron", "Isännöitsijä näkee varaukset");
  }

  @Test
  void knowsCommonHeadingsInOtherLanguages() {
    var draft =
        draft(
            """
            # 记账应用
            ## 一、背景
            - 手工记账很麻烦
            ## 二、核心功能
            - 记录支出
            - 月度报表
            - 导出数据
            ## 三、风险
            - 数据丢失
            """);
    assertThat(draft.tasks()).extracting(Item::title).containsExactly("记录支出", "月度报表", "导出数据");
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

  @Test
  void ignoresLineEndsAndNonBreakingSpaces() {
    var text = "# Shop\n\n## Features\n\n- Fill a basket\n  - of any size\n- Pay by card\n";
    assertThat(draft(text.replace("\n", "\r\n").replace(' ', '\u00a0'))).isEqualTo(draft(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "It rained all week.\n\nThen it stopped.",
        "# Notes\n## Background\nWe met.\n## Risks\n- Rain",
        "# Shop\n## Features\nTBD",
        "```\nFEATURES\n- Pay by card\n```",
        "#\n\n-\n\n|a|\n|-|\n||\n\n```"
      })
  void findsNoWorkWhereThereIsNone(String text) {
    assertThat(draft(text).tasks()).isEmpty();
  }

  @Test
  void makesEachPhaseOneTaskWhenThereAreTooMany() {
    var text =
        IntStream.rangeClosed(1, 8)
            .mapToObj(n -> "## Phase " + n + ": Region " + n + "\n" + bullets("Map " + n, 9))
            .collect(Collectors.joining());
    var tasks = draft(text).tasks();
    assertThat(tasks).hasSize(8);
    assertThat(tasks.get(7).title()).isEqualTo("Region 8");
    assertThat(tasks.get(7).description()).contains("Map 8 part 1.", "Map 8 part 9.");
    assertThat(tasks.get(7).needs()).containsExactly("T7");
  }

  @Test
  void batchesALongFlatListAndDropsNothing() {
    var tasks = draft(bullets("Import", 130)).tasks();
    assertThat(tasks).hasSizeBetween(30, 60).extracting(Item::title).doesNotHaveDuplicates();
    var text = tasks.stream().map(Item::description).collect(Collectors.joining());
    IntStream.rangeClosed(1, 130).forEach(n -> assertThat(text).contains("part " + n + "."));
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

  @Test
  void readsTheDemandsOfAnEmail() {
    var draft =
        draft(
            """
            Hello Sam,

            We need to print name badges. They are A7. Guests should be able to sign in
            on a tablet. Should it be blue?

            We don't need to keep photos. It must also notify the host.

            Kim Lee
            Front desk
            """);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly(
            "Print name badges", "Guests should be able to sign in on a tablet", "Notify the host");
    assertThat(draft.tasks().get(0).description()).contains("A7");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "add a sitemap\nfix the footer\nshare buttons",
        "Todo for the shop\nadd a sitemap\nfix the footer\nshare buttons\n",
        "TODO:\nadd a sitemap\nfix the footer\nshare buttons\n",
        "# Shop\n\nAdd a sitemap\nFix the footer\nShare buttons\n"
      })
  void readsAListWithoutBullets(String text) {
    var draft = draft(text);
    assertThat(draft.tasks())
        .extracting(Item::title)
        .containsExactly("Add a sitemap", "Fix the footer", "Share buttons");
  }

  @Test
  void draftsThousandsOfNamesakes() {
    var text =
        IntStream.range(0, 4000)
            .mapToObj(n -> "- [ ] Translate a page\n  - page " + n + ".\n")
            .collect(Collectors.joining());
    var tasks = draft(text).tasks();
    assertThat(tasks).hasSize(60);
    assertThat(tasks.get(59).description()).contains("page 3999.");
  }

  private static String bullets(String name, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(n -> "- " + name + " part " + n + ".\n")
        .collect(Collectors.joining());
  }

  private static Draft draft(String text) {
    return Outline.draft(text, "fallback");
  }
}
