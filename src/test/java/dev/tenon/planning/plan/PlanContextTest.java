package dev.tenon.planning.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the planner is told of the project. */
class PlanContextTest extends PlannerFixture {
  private static final String PLAN = ".tenon/features/cart/plan.md";
  private static final String CODE = "{'kind': 'CODE', 'question': 'Where are prices?'}";
  private static final String FOUND =
      "{'findings': [{'fact': 'Prices are summed in one place', 'source': 'src/sum.js:1', 'quote': 'export const sum'}, {'fact': 'INVENTED', 'source': 'src/sum.js:2', 'quote': 'class Money'}, {'fact': 'NOWHERE', 'source': '../outside:1', 'quote': 'x'}]}";

  @Test
  void theProjectsNotesAndTheFeaturesDocumentsReachThePlannerAndTheirPartsABrief() {
    Map.of(
            "project.md",
            "DESCRIPTION",
            "architecture.md",
            "LAYERS",
            "rules.md",
            "- RULE",
            "rules/web.md",
            "---\npaths: [web/]\n---\n- WEB-RULE",
            "guides/plan.md",
            "PLAN-GUIDE",
            "guides/run.md",
            "RUN-GUIDE",
            "lessons/a.md",
            "Rounding prices lost a cent: LESSON",
            "lessons/b.md",
            "UNRELATED",
            "features/cart/spec.md",
            "SPEC of prices",
            "features/cart/design.md",
            "DESIGN")
        .forEach((path, text) -> repo.write(".tenon/" + path, text));
    model
        .says(
            "survey",
            PlanningAnswers.SURVEY.formatted(CODE + ", " + CODE.replace("prices", "logs")))
        .says("explore-1", FOUND)
        .says(
            "explore-2",
            "{'findings': [{'fact': 'ELSEWHERE', 'source': 'README:1', 'quote': 'hello'}]}")
        .says(
            "draft",
            PlanningAnswers.draft(
                AgentScript.task(
                    "T1",
                    "'title': 'Round prices'",
                    "'covers': ['R1']",
                    "'context': [{'file': 'src/sum.js:1-2', 'why': 'the sum'}]",
                    "'pattern': 'As sum does'"),
                PlanningAnswers.SECOND));
    model
        .tenon(
            "build",
            "--no-review",
            "--no-verify",
            "cart",
            "--yes",
            "--logging",
            "verbose",
            "--no-docs",
            "--tests",
            "after")
        .exits(0);
    assertThat(model.asked("draft"))
        .contains(
            "DESCRIPTION",
            "LAYERS",
            "- RULE",
            "WEB-RULE",
            "PLAN-GUIDE",
            "LESSON",
            "SPEC",
            "DESIGN",
            "summed in one place")
        .doesNotContain("UNRELATED", "RUN-GUIDE");
    assertThat(model.asked("T1"))
        .contains(
            "DESCRIPTION",
            "- RULE",
            "RUN-GUIDE",
            "LESSON",
            "SPEC",
            "Read first:\n- `src/sum.js:1-2`: the sum",
            "As sum does",
            "R1 Prices are in cents",
            "summed in one place",
            "One module a rule.",
            "Coupons",
            "debug level",
            "no documentation",
            "Write the code, then tests")
        .doesNotContain("WEB-RULE", "R2 Tax", "ELSEWHERE", "Not chosen");
    assertThat(repo.sh("git ls-files .tenon"))
        .isEqualTo(PLAN + "\n.tenon/features/cart/research.md");
  }
}
