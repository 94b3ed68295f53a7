package dev.tenon.planning.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanDraft.Item;
import org.junit.jupiter.api.Test;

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
  void ignoresLineEndsAndNonBreakingSpaces() {
    var text = "# Shop\n\n## Features\n\n- Fill a basket\n  - of any size\n- Pay by card\n";
    assertThat(draft(text.replace("\n", "\r\n").replace(' ', '\u00a0'))).isEqualTo(draft(text));
  }

  private static PlanDraft draft(String text) {
    return OutlinePlanner.draft(text, "fallback");
  }
}
