package dev.tenon.planning.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanDraft.Item;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Documents that are not marked up. */
class PlainTextHeadingDetectorTest {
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

  private static PlanDraft draft(String text) {
    return OutlinePlanner.draft(text, "fallback");
  }
}
