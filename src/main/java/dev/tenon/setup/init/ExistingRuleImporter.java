package dev.tenon.setup.init;

import dev.tenon.detect.ProjectTree;
import dev.tenon.project.Project;
import dev.tenon.project.ProjectFiles;
import dev.tenon.project.knowledge.AgentInstructionFile;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.FrontMatter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Imports rules that a project has outside Tenon: the agent instructions in its subfolders, and its
 * use of Changesets. Each source becomes an area's rule file only once, so a rule file that the
 * user deletes is not created again.
 */
final class ExistingRuleImporter {
  private static final String CHANGESETS = ".changeset/config.json";
  private static final Pattern IGNORED_FOLDER =
      Pattern.compile(
          "(?:^|/)(?:\\.[^/]*|templates?|_*(?:test-?)?fixtures?_*|testdata|vendor|third[_-]?party)/");

  private final PendingFileEdits edits;
  private final InitRecord initRecord;
  private final List<String> imported = new ArrayList<>();

  ExistingRuleImporter(PendingFileEdits edits, InitRecord initRecord) {
    this.edits = edits;
    this.initRecord = initRecord;
  }

  /** Returns the instruction files in subfolders, which most agents do not read by themselves. */
  static List<String> nestedInstructions(Project project, ProjectTree tree) {
    return tree.files()
        .filter(
            path ->
                AgentInstructionFile.isInstructionFile(path)
                    && path.contains("/")
                    && path.equals(Strings.oneLine(path))
                    && !IGNORED_FOLDER.matcher(path).find())
        .map(ExistingRuleImporter::folder)
        .distinct()
        .flatMap(folder -> AgentInstructionFile.inFolder(project, folder).stream())
        .map(AgentInstructionFile::path)
        .toList();
  }

  /** Writes the rule files, and returns the sources that were imported for the first time. */
  List<String> importRules(ProjectSurvey survey) {
    // The rule refers to the file, because a copy would be out of date after the file's next edit.
    survey
        .instructions()
        .forEach(
            path ->
                write(
                    path,
                    SafeNames.slug(path.replaceFirst("\\.md$", ""), 60),
                    "paths: [" + Yaml.scalar(folder(path) + "/**") + "]\n",
                    "Follow the instructions in " + Strings.codeSpan(path) + "."));
    if (ProjectFiles.read(edits.project(), CHANGESETS).isPresent()) {
      write(
          CHANGESETS,
          "changesets",
          "",
          "This project uses Changesets. If you change what users of a package see, add a file `.changeset/<name-of-the-change>.md`."
              + " Its front matter has a line such as `\"<package>\": patch` (or `minor`, `major`) for each such package, and its text says what changed."
              + " Leave versions and changelogs to Changesets.");
    }
    return imported;
  }

  private void write(String source, String area, String front, String rule) {
    if (initRecord.entries(InitRecord.Kind.ADOPTED).add(source)) {
      String free =
          edits.read(file(area)).isEmpty() ? area : area + "-" + Hashes.of(source).substring(0, 6);
      if (edits.read(file(free)).isEmpty()) {
        edits.write(
            file(free),
            FrontMatter.OPENING + front + "---\n# Rules: " + free + "\n\n- " + rule + "\n");
        imported.add(source);
      }
    }
  }

  private static String file(String area) {
    return ".tenon/rules/" + area + ".md";
  }

  private static String folder(String path) {
    return path.substring(0, path.lastIndexOf('/'));
  }
}
