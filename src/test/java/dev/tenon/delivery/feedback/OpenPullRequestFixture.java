package dev.tenon.delivery.feedback;

import dev.tenon.github.GitHubStandIn;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a feature whose pull request is open on a stand-in for GitHub. */
abstract class OpenPullRequestFixture {
  @TempDir Path dir;
  @AutoClose final GitHubStandIn github = new GitHubStandIn();
  FeedbackTestProject project;

  @BeforeEach
  void openPullRequest() {
    project =
        FeedbackTestProject.withPullRequest(dir, github)
            .triage("{'changes': [{'items': [1], 'title': 'Rename the total'}]}");
  }
}
