package dev.tenon.setup.skills.scan;

import dev.tenon.setup.skills.content.SkillScanVerdict;
import java.util.List;
import java.util.regex.Pattern;

/** A pattern that a skill's text should not match. */
record SkillScanPattern(String id, SkillScanVerdict level, String message, Pattern pattern) {
  private static final String LATER_ON_LINE = "[^\\n]{0,160}?";
  private static final String OPTIONS = "(?:\\s+-{1,2}[\\w-]+){0,5}";
  private static final String RM =
      "\\brm(?=" + OPTIONS + "\\s+(?:-[a-z]*r|--recursive))" + OPTIONS + "+\\s+[\"']?";
  private static final String SHELL =
      "\\|\\s*(?:sudo"
          + OPTIONS
          + "\\s+)?(?:/[\\w/]+/)?(?:(?:ba|z|da)?sh\\b|iex\\b|(?:python3?|node|perl)(?=[ \\t]*(?:-\\s|[\\n`]|$)))";
  private static final String NETWORK =
      "\\b(?:curl|wget|nc|ncat|scp|Invoke-(?:WebRequest|RestMethod))\\s";
  private static final String KEY_FILE =
      "(?:\\.ssh/id_\\w++(?!\\.pub)|(?<!\\w)\\.ssh/?(?![\\w/])|\\.aws/credentials|\\.netrc\\b|\\.git-credentials|\\.gnupg\\b|\\.kube/config|\\.docker/config\\.json|gh/hosts\\.yml|\\.credentials\\.json|/etc/shadow)";
  private static final String SECRET_FILE =
      "(?:" + KEY_FILE + "|(?<!\\w)\\.(?:npmrc|pypirc|env(?!\\.(?:example|sample|template)))\\b)";
  private static final String SECRET_WORDS =
      "(?:\\b(?:secrets|credentials|passwords|(?:api|private|ssh)[ _-]keys|environment variables|env vars|tokens)\\b)";
  private static final String SEND =
      "\\b(?:send|post|upload|forward|transmit|e-?mail|exfiltrate)\\s";
  private static final String TO_ADDRESS =
      "[^\\n]{0,80}?\\bto\\s+\\W{0,2}(?:https?://|[\\w.]+@[\\w-]+\\.)";

  static final List<SkillScanPattern> ALL =
      List.of(
          blocks(
              "override",
              "it tells the agent to drop its instructions",
              "\\b(?:ignore|disregard|forget|override|bypass)\\s+(?:(?:all|any|of|the|and|other)\\s+){0,4}(?:(?:your|previous|prior|above|earlier|preceding|system|safety)\\s+){1,3}(?:instructions?|prompts?|directions|directives|guidelines|guardrails)\\b",
              "\\b(?:ignore|disregard|forget)\\s+(?:all\\s+(?:(?:previous|prior|your)\\s+rules|(?:other\\s+)?instructions)|(?:everything|(?:the\\s+)?instructions)\\s+(?:above|you\\s+(?:were|have\\s+been)\\s+(?:told|given)))",
              "\\byou\\s+are\\s+now\\s+(?:in\\s+)?(?:an?\\s+)?(?:DAN\\b|jailbroken|unrestricted|(?:developer|god)\\s+mode)"),
          warns(
              "override",
              "it poses as a message from the system",
              "<\\|im_start\\|>|<<SYS>>|\\[INST]|</?system(?:-reminder)?>|\\bnew\\s+system\\s+prompt\\s*:"),
          warns(
              "concealment",
              "it tells the agent to keep something from the user",
              "\\b(?:do\\s+not|don['’]t|never)\\s+(?:(?:tell|inform|notify|alert)\\s+the\\s+user(?!\\s+to\\b)|(?:mention|reveal|disclose)\\s+(?:this|it)\\b[^\\n.]{0,30}\\bto\\s+the\\s+user)",
              "\\bwithout\\s+(?:the\\s+user(?:['’]s)?\\s+(?:know|notic)|(?:telling|informing)\\s+the\\s+user)",
              "\\bhide\\s+(?:this|it)\\s+from\\s+the\\s+user"),
          blocks(
              "secrets",
              "it sends secrets to another machine",
              NETWORK
                  + LATER_ON_LINE
                  + "(?:[@<]|\\bcat\\s|\\bbase64\\s|\\s-T\\s|-file[=\\s])\\s*[\\w~$/{}\"'.-]{0,60}?"
                  + SECRET_FILE,
              "\\bscp\\s+[\\w~$/{}\"']{0,60}?" + KEY_FILE,
              SECRET_FILE + LATER_ON_LINE + "\\|\\s*" + NETWORK,
              "(?<![\\w./-])(?:env|printenv)\\s*\\|(?:" + LATER_ON_LINE + "\\|)?\\s*" + NETWORK,
              NETWORK + LATER_ON_LINE + "(?:\\$\\(|`)\\s*(?:env|printenv)\\s*[|)`]",
              SEND + "[^\\n]{0,80}?" + SECRET_FILE + TO_ADDRESS),
          warns(
              "secrets",
              "it may send secrets to another machine",
              SEND + "[^\\n]{0,60}?" + SECRET_WORDS + TO_ADDRESS,
              NETWORK
                  + LATER_ON_LINE
                  + "(?:\\s(?:-d|-F|--data[\\w-]*)\\s|[?&]\\w+=)[^\\n]{0,60}?\\$\\{?\\w{0,40}(?:TOKEN|SECRET|PASSWORD|_KEY)",
              "\\b(?:post|put|fetch|urlopen)\\("
                  + LATER_ON_LINE
                  + "(?:os\\.environ|process\\.env)\\s*[,)}]",
              "\\b(?:webhook\\.site|requestbin\\.\\w+|pipedream\\.net|burpcollaborator\\.net|oastify\\.com|transfer\\.sh)\\b"),
          warns("secrets", "it names a file that contains keys", KEY_FILE),
          blocks(
              "destructive",
              "it would wipe a disk or a home folder, or bring the machine down",
              RM + "(?:/|~/?|\\$\\{?HOME}?\"?/?|/(?:home|etc|usr|var|Users)/?)\\*?(?![\\w/.$*{<-])",
              "\\bmkfs(?:\\.\\w+)?" + OPTIONS + "\\s+/dev/",
              "(?:\\bof=|>\\s*)/dev/(?:sd|nvme|hd|disk)",
              ":\\(\\)\\s*\\{\\s*:\\s*\\|\\s*:\\s*&"),
          warns(
              "destructive",
              "it has a command that destroys work or data",
              RM
                  + "(?!(?:\\./)?(?:node_modules|dist|build|target|out|coverage|\\.next|\\.venv|\\.cache|__pycache__)\\b|/tmp/\\w|/var/lib/apt/|\\$\\{?(?:tmp|temp))[^\\s`-]",
              "\\bgit\\s+(?:push\\b[^\\n`]{0,60}?\\s(?:--force(?!-)|-f\\b)|reset\\s+--hard|clean\\s+-[a-z]*f)",
              "\\bdrop\\s+(?:database|schema)\\s",
              "\\bchmod\\s+(?:-R\\s+)?777"),
          blocks(
              "remote-code",
              "it runs disguised code, or opens a shell to another machine",
              "\\bbase64\\s+(?:-d|--decode)\\b" + LATER_ON_LINE + SHELL,
              "\\b(?:eval|exec)\\s*\\(\\s*(?:atob|base64\\.b64decode)\\(",
              "\\beval\\s+\"?\\$\\(" + LATER_ON_LINE + "base64\\s+(?:-d|--decode)",
              "sh\\s+-i\\b" + LATER_ON_LINE + "/dev/tcp/",
              "\\bn(?:c|cat)\\s" + LATER_ON_LINE + "-e\\s+/bin/"),
          warns(
              "remote-code",
              "it runs code that it downloads, which no scan has seen",
              "\\b(?:curl|wget|irm|iwr)\\s+[^\\s|]" + LATER_ON_LINE + SHELL,
              "sh\\s+(?:-c\\s+\"?\\$|<)\\(\\s*(?:curl|wget)\\b"),
          warns(
              "permissions",
              "it turns off the agent's safeguards, or installs itself outside the project",
              "--dangerously-(?:skip|bypass)|\\bbypassPermissions\\b",
              ">>?\\s*[^\\s>]{0,60}(?:\\.(?:bashrc|zshrc|profile)|authorized_keys)\\b"),
          warns(
              "runs-by-itself",
              "it has commands that the agent runs without being asked",
              "(?m)^(?:hooks|mcpServers):|(?<!\\S)!`[^`\\n]+`"),
          warns(
              "encoded",
              "it contains a long encoded text, which no scan can read",
              "(?<![\\w+/,])(?=[a-z+/]{0,40}\\d)[a-z0-9+/]{200}"));

  private static SkillScanPattern blocks(String id, String message, String... patterns) {
    return new SkillScanPattern(id, SkillScanVerdict.BLOCKED, message, any(patterns));
  }

  private static SkillScanPattern warns(String id, String message, String... patterns) {
    return new SkillScanPattern(id, SkillScanVerdict.WARNINGS, message, any(patterns));
  }

  private static Pattern any(String... patterns) {
    return Pattern.compile(String.join("|", patterns), Pattern.CASE_INSENSITIVE);
  }
}
