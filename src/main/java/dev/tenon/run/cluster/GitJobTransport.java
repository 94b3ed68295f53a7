package dev.tenon.run.cluster;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.git.Git;
import dev.tenon.git.GitRemote;
import dev.tenon.git.Repository;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.run.context.JobPayload;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Transfers job payloads through a git remote. A payload is sent as a commit whose parent is the
 * code and whose message is the JSON content, under {@code refs/tenon/jobs/<job>/}. The payload
 * that requests a job is called its order, and the id of the order's commit is the job's id.
 */
public final class GitJobTransport {
  /** The prefix of the refs of all jobs. */
  private static final String JOBS = "refs/tenon/jobs/";

  private static final Pattern COMMIT = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");
  private static final Duration LIMIT = Duration.ofMinutes(30);
  private static final int TRIES = 3;

  private final Repository repository;
  private final GitRemote remote;
  private final String id;

  /** Uses the remote that the checkout's branch would be pushed to. */
  public GitJobTransport(Repository repository) {
    this.repository = repository;
    if (repository.remotes().isEmpty()) {
      throw new InputException(
          ErrorCode.NO_REMOTE,
          "runs and workers exchange code through a git remote, and this repository has none",
          "add a remote that the run and all workers can reach: git remote add origin URL");
    }
    this.remote = GitRemote.forBranch(repository, Repository.shortName(repository.headRef()));
    String url =
        repository.git().find("config", "remote." + remote.name() + ".url").orElse(remote.url());
    this.id = id(url, repository.topFolder());
  }

  /**
   * Derives a repository id from a URL. The https and ssh URLs of one repository give the same id.
   * A relative path is resolved against {@code base}.
   */
  public static String id(String url, Path base) {
    Matcher hosted =
        Pattern.compile(
                "(?:(?!file:)\\w[\\w+]*://(?:[^/]*@)?([^/:]+)(?::\\d*)?/|(?!file:)(?:[^/@]*@)?([^/:\\\\]{2,}):/?)(.*)")
            .matcher(url);
    String place =
        hosted.matches()
            ? (requireNonNullElse(hosted.group(1), hosted.group(2)) + "/" + hosted.group(3))
                .toLowerCase(Locale.ROOT)
            : FileOperations.realPath(base.resolve(url.replaceFirst("^file://", ""))).toString();
    String plain = place.replaceFirst("(?:/?\\.git)?/*$", "");
    return SafeNames.slug(plain.substring(plain.lastIndexOf('/') + 1), 40)
        + "-"
        + Hashes.of(plain).substring(0, 12);
  }

  String id() {
    return id;
  }

  /** Returns what the user must approve before anything is sent to the remote. */
  public ApprovedCommandStore.Item approval() {
    return new ApprovedCommandStore.Item(
        "workers", "push this branch's commits and each brief to " + JOBS + " of " + remote);
  }

  /** Stores the payload as a commit and returns its id. A nonce makes each such commit unique. */
  String commitPayload(JobPayload jobPayload) {
    Json content = new Json().putAll(jobPayload.content()).put("nonce", Hashes.random(16));
    return repository
        .gitObjects()
        .commitAsTenon(jobPayload.commit() + "^{tree}", jobPayload.commit(), content.toString());
  }

  void send(String job, String name, String commit) {
    push(List.of("+" + commit + ":" + ref(job, name)));
  }

  /** Fetches the job's ref {@code name}, and reads the payload from the given commit. */
  JobPayload receive(String job, String name, String commit) {
    runWithRetries(
        "fetch",
        List.of(
            "-q",
            "--no-tags",
            "--no-write-fetch-head",
            "--no-recurse-submodules",
            "--refmap=",
            "--",
            remote.name(),
            ref(job, name)));
    String text = repository.git().run("cat-file", "commit", requireId(commit)).text();
    Matcher parent = Pattern.compile("\\Atree \\w+\nparent (\\w+)\n").matcher(text);
    return Json.parse(text.substring(text.indexOf("\n\n") + 1))
        .filter(content -> parent.find())
        .map(content -> new JobPayload(parent.group(1), content))
        .orElseThrow(
            () ->
                new StopException(
                    ErrorCode.GIT,
                    ref(job, name) + " in " + remote + " was not written by Tenon.",
                    "delete that ref"));
  }

  /** Keeps a ref to the job's order, so that the next fetch transfers only new objects. */
  void keepOrderRef(String job) {
    var unused = repository.git().tryRun("update-ref", "refs/tenon/last-order", requireId(job));
  }

  /**
   * Deletes the jobs' refs in the remote.
   *
   * @param run the name of a ref that is set to {@code kept}, so that the next push sends only new
   *     objects. If {@code kept} is empty, that ref is deleted too.
   */
  void deleteRefs(Collection<String> jobs, String run, Optional<String> kept) {
    var arguments = new ArrayList<String>();
    Stream.concat(
            jobs.stream().map(GitJobTransport::requireId),
            Stream.of(run).filter(unused -> kept.isEmpty()))
        .forEach(folder -> arguments.add(JOBS + folder + "/*:" + JOBS + folder + "/*"));
    kept.ifPresent(commit -> arguments.add("+" + commit + ":" + JOBS + run + "/kept"));
    push(arguments);
  }

  /**
   * Returns the jobs that have refs in the remote but no order. This happens when a worker pushes
   * after the job was cleaned up.
   */
  List<String> findOrphanedJobs() {
    List<String> refs =
        repository
            .git()
            .tryRun(
                new byte[0], Duration.ofMinutes(1), "ls-remote", "--", remote.name(), JOBS + "*")
            .text()
            .lines()
            .map(line -> line.substring(line.indexOf('\t') + 1))
            .filter(ref -> ref.startsWith(JOBS))
            .toList();
    Set<String> all = Set.copyOf(refs);
    return refs.stream()
        .map(ref -> ref.substring(JOBS.length()).split("/", 2)[0])
        .filter(job -> COMMIT.matcher(job).matches() && !all.contains(ref(job, "order")))
        .distinct()
        .toList();
  }

  private void push(List<String> refspecs) {
    var arguments =
        new ArrayList<>(
            List.of(
                "-q",
                "--prune",
                "--no-follow-tags",
                "--no-signed",
                "--recurse-submodules=no",
                "--",
                remote.name()));
    arguments.addAll(refspecs);
    runWithRetries("push", arguments);
  }

  // The command is retried, because a busy remote sometimes refuses a request.
  private void runWithRetries(String command, List<String> arguments) {
    String[] all = Stream.concat(Stream.of(command), arguments.stream()).toArray(String[]::new);
    for (int tried = 1; ; tried++) {
      Git.Result result = repository.git().tryRun(new byte[0], LIMIT, all);
      if (result.ok()) {
        return;
      }
      if (tried == TRIES) {
        throw new StopException(
            result.error().contains("couldn't find remote ref")
                    && arguments.get(arguments.size() - 1).endsWith("/order")
                ? ErrorCode.JOB_GONE
                : ErrorCode.REMOTE_FAILED,
            "git "
                + command
                + " failed with "
                + remote
                + ": "
                + GitRemote.withoutCredentials(Strings.tail(result.error(), 1000)),
            "check that you are allowed to fetch and push refs under "
                + JOBS
                + " there; then run the same command again");
      }
      InterruptFlag.sleep(300L * tried);
    }
  }

  private static String ref(String job, String name) {
    return JOBS + requireId(job) + "/" + name;
  }

  // Ids arrive through Temporal, so they are validated to keep git from
  // reading them as anything else.
  static String requireId(String text) {
    if (!COMMIT.matcher(text).matches()) {
      throw new StopException(
          ErrorCode.GIT,
          Strings.codeSpan(Strings.head(Strings.oneLine(text), 80)) + " is not the id of a job.",
          "check whether another program uses this queue");
    }
    return text;
  }

  @Override
  public String toString() {
    return remote.toString();
  }
}
