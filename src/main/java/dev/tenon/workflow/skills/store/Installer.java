package dev.tenon.workflow.skills.store;

import dev.tenon.agent.Client;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Lock;
import dev.tenon.project.Project;
import dev.tenon.workflow.skills.content.Member;
import dev.tenon.workflow.skills.content.Skill;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Puts skills in their places and takes them out. Whatever a user wrote or edited is never lost.
 */
public record Installer(Project project) {
  /** What an installation came to. */
  public record Placed(List<String> paths, boolean changed, boolean replaced) {}

  /** What a removal took out, and where it keeps the copies that cannot be fetched again. */
  public record Removed(List<String> paths, List<String> kept) {}

  /** Why the skill cannot go there, and what to do about it; empty if it can. */
  public Optional<String> obstacle(Skill skill, String source, String path, List<Client> readers) {
    var shelf = new Shelf(project);
    Optional<Receipt> earlier = shelf.receipt(skill.kind(), skill.name());
    String remove = "`tenon skills remove " + skill.name() + "`";
    if (earlier.isPresent()
        && !(earlier.get().source().equals(source) && earlier.get().path().equals(path))) {
      return Optional.of(
          "the name is taken (" + earlier.get().origin() + "); " + remove + " frees it");
    }
    for (var copy : copies(skill, readers, earlier).entrySet()) {
      String place = copy.getKey();
      String shown = project.shown(at(place));
      boolean recorded = earlier.filter(receipt -> receipt.copies().containsKey(place)).isPresent();
      boolean differs =
          shelf.hash(place).filter(hash -> !hash.equals(Member.hash(copy.getValue()))).isPresent();
      if (differs && !recorded) {
        return Optional.of(shown + " is yours; move it away to install this one");
      }
      if (differs && shelf.state(earlier.orElseThrow(), place) == Shelf.State.CHANGED) {
        return Optional.of(shown + " has edits of yours; " + remove + " sets them aside");
      }
    }
    return Optional.empty();
  }

  /**
   * The record comes last: after a crash, the same command finds its own copies and adopts them.
   */
  public Placed install(Skill skill, Receipt receipt, List<Client> readers) {
    return Lock.with(
        project.writeLock(),
        () -> {
          obstacle(skill, receipt.source(), receipt.path(), readers)
              .ifPresent(
                  why -> {
                    throw new InputException("skill-exists", why, "then give the same command");
                  });
          var shelf = new Shelf(project);
          Optional<Receipt> earlier = shelf.receipt(skill.kind(), skill.name());
          var hashes = new TreeMap<String, String>();
          boolean written = false;
          for (var copy : copies(skill, readers, earlier).entrySet()) {
            String hash = Member.hash(copy.getValue());
            hashes.put(copy.getKey(), hash);
            if (!shelf.hash(copy.getKey()).equals(Optional.of(hash))) {
              write(at(copy.getKey()), copy.getValue());
              written = true;
            }
          }
          boolean news =
              earlier
                  .filter(
                      old ->
                          old.copies().equals(hashes)
                              && old.commit().equals(receipt.commit())
                              && (old.readByModel() || !receipt.readByModel()))
                  .isEmpty();
          if (news) {
            Disk.write(
                Receipt.file(project, skill.kind(), skill.name()), receipt.with(hashes).text());
          }
          return new Placed(
              hashes.keySet().stream().map(place -> project.shown(at(place))).toList(),
              written || earlier.isEmpty(),
              earlier.filter(old -> !old.hash().equals(receipt.hash())).isPresent());
        });
  }

  /** An update reaches the earlier copies too, so that one record is true of all. */
  private static Map<String, List<Member>> copies(
      Skill skill, List<Client> readers, Optional<Receipt> earlier) {
    var copies = new TreeMap<String, List<Member>>();
    for (Client reader : Client.ALL) {
      String place = Copy.place(reader, skill.kind(), skill.name());
      if (readers.contains(reader)
          || earlier.filter(receipt -> receipt.copies().containsKey(place)).isPresent()) {
        copies.put(place, Copy.files(reader, skill));
      }
    }
    return copies;
  }

  /** It is put together where no agent looks, so that none finds half a skill. */
  private static void write(Path target, List<Member> files) {
    Path draft = Disk.folder(Disk.parent(target)).resolveSibling(".tenon-skill.tmp");
    Disk.delete(draft);
    try {
      for (Member file : files) {
        Path path = Path.of(draft + file.path());
        Disk.write(path, file.bytes().get());
        var unused = file.type() == Member.Type.PROGRAM && path.toFile().setExecutable(true, false);
      }
      Disk.delete(target);
      Disk.unchecked(() -> Files.move(draft, target));
    } finally {
      Disk.delete(draft);
    }
  }

  public Removed remove(Receipt receipt) {
    return Lock.with(
        project.writeLock(),
        () -> {
          var paths = new ArrayList<String>();
          var kept = new ArrayList<String>();
          String attic = "removed-skills/" + receipt.name() + "-" + Hash.random(6);
          Map<String, Path> places = new TreeMap<>();
          receipt.copies().keySet().forEach(place -> places.put(place, at(place)));
          places.forEach(
              (place, path) -> {
                Shelf.State state = new Shelf(project).state(receipt, place);
                if (state == Shelf.State.MISSING) {
                  return;
                }
                if (state == Shelf.State.CHANGED || receipt.commit().isEmpty()) {
                  Path keep =
                      project.writable(project.local().resolve(attic).resolve(place.substring(1)));
                  Disk.copy(path, keep);
                  kept.add(project.shown(keep));
                }
                Disk.delete(path);
                paths.add(project.shown(path));
              });
          Disk.delete(Receipt.file(project, receipt.kind(), receipt.name()));
          return new Removed(paths, kept);
        });
  }

  /**
   * The last step may be a link, which is never entered; the folders above it must be the
   * project's.
   */
  private Path at(String place) {
    Path path = project.root().resolve(place);
    project.writable(Disk.parent(path));
    return path;
  }
}
