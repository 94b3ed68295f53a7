package dev.tenon.workflow.connect;

import static dev.tenon.agent.Client.MAP;
import static dev.tenon.workflow.connect.Receipt.Kind.AGENTS;
import static dev.tenon.workflow.connect.Receipt.Kind.CREATED;
import static dev.tenon.workflow.connect.Receipt.Kind.SECTIONS;
import static dev.tenon.workflow.connect.Receipt.Kind.SERVERS;

import dev.tenon.agent.Client;
import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Puts Tenon's block, skills and servers into the agents' files, and takes them out.
 *
 * @param force whether what the user has edited of them is replaced or removed too
 */
public record Connection(Edits edits, Receipt receipt, boolean force) {
  /** Writes the block, unless it was made from the same facts. */
  public void putBlock(String path, String body) {
    String text = open(path, "");
    String facts = Block.digest(body);
    Block block = Block.in(text, edits.shown(path)).orElse(null);
    if (block == null) {
      edits.write(path, Appendix.add(text, Block.marked(facts, body)));
    } else if (block.isEdited() ? force : !block.isMadeFrom(facts)) {
      edits.write(path, block.replaced(text, facts, body));
    } else if (!block.isMadeFrom(facts)) {
      edits.note(
          "Tenon's block in "
              + edits.shown(path)
              + " is out of date, but has edits of yours. --force replaces it.");
    }
  }

  /** {@code skills} are texts by their steps' names. */
  public void connect(Client client, Map<String, String> skills, List<McpServer> servers) {
    connected().add(client.toString());
    client
        .instructions()
        .filter(path -> !leadsToMap(path))
        .ifPresent(path -> putBlock(path, "@" + MAP));
    skills.forEach(
        (step, text) -> {
          String path = OwnSkill.path(client.folder(), step);
          String old = open(path, "");
          if (!old.replace("\r\n", "\n").equals(text)
              && (old.isEmpty() || OwnSkill.isUnedited(old) || mayDrop(edits.shown(path)))) {
            edits.write(path, text);
          }
        });
    ServerFile.of(client).forEach(file -> servers.forEach(server -> add(file, server)));
  }

  /** Whether the client has the server already, in whatever form. */
  public boolean has(Client client, McpServer server) {
    return ServerFile.of(client).stream().allMatch(file -> entry(file, server).isPresent());
  }

  private boolean leadsToMap(String path) {
    Path root = edits.project().root();
    return Files.isSymbolicLink(root.resolve(path))
        || Disk.real(root.resolve(MAP)).equals(root.resolve(path))
        || edits
            .read(path)
            .filter(Pattern.compile("@(?:\\./)?AGENTS\\.md").asPredicate())
            .isPresent();
  }

  private void add(ServerFile file, McpServer server) {
    if (entry(file, server).isPresent()) {
      return;
    }
    String path = path(file);
    String old = open(path, file.blank());
    String text = old.isBlank() && !file.blank().isEmpty() ? file.blank() : old;
    if (file.lacksSection(text, edits.shown(path))) {
      receipt.of(SECTIONS).add(path);
    }
    edits.write(path, file.with(text, edits.shown(path), server));
    receipt.of(SERVERS).removeIf(line -> line.startsWith(path + " " + server.name() + " "));
    receipt
        .of(SERVERS)
        .add(path + " " + server.name() + " " + Block.digest(entry(file, server).orElseThrow()));
    if (!file.variable(server).isEmpty()) {
      edits.note(
          "The "
              + server.name()
              + " server in "
              + edits.shown(path)
              + " needs "
              + file.variable(server)
              + " in your environment.");
    }
  }

  /**
   * What clients share goes with the last of them. Without a receipt, only what bears Tenon's stamp
   * goes. Returns whether any of them was connected.
   */
  public boolean disconnect(List<Client> clients) {
    boolean any = connected().removeAll(clients.stream().map(Client::toString).toList());
    List<Client> staying =
        receipt.of(AGENTS).stream().flatMap(name -> Client.find(name).stream()).toList();
    for (Client client : clients) {
      client
          .instructions()
          .filter(path -> !Files.isSymbolicLink(edits.project().root().resolve(path)))
          .ifPresent(this::removeBlock);
      if (!stays(client.folder() + "/skills", staying)) {
        skillsOf(client).forEach(this::removeSkill);
      }
      for (ServerFile file : ServerFile.of(client)) {
        if (!stays(path(file), staying)) {
          McpServer.ALL.forEach(server -> remove(file, server));
        }
      }
    }
    // Skills may be there for a client that no receipt names.
    boolean otherSkills =
        Client.ALL.stream()
            .anyMatch(
                client ->
                    clients.stream().noneMatch(gone -> gone.folder().equals(client.folder()))
                        && !skillsOf(client).isEmpty());
    if (staying.isEmpty() && !otherSkills) {
      removeBlock(MAP);
    }
    return any;
  }

  /** The receipt's list. Where it has none, a client is known by what no other would have got. */
  private Set<String> connected() {
    Set<String> names = receipt.of(AGENTS);
    if (names.isEmpty()) {
      Client.ALL.stream().filter(this::hasTrace).map(Client::toString).forEach(names::add);
    }
    return names;
  }

  private boolean hasTrace(Client client) {
    return client
            .instructions()
            .filter(receipt.of(CREATED)::contains)
            .flatMap(path -> Block.in(edits.read(path).orElse(""), edits.shown(path)))
            .isPresent()
        || places(client)
            .filter(place -> users(place, Client.ALL).size() == 1)
            .anyMatch(
                place ->
                    Stream.concat(receipt.of(CREATED).stream(), receipt.of(SERVERS).stream())
                        .anyMatch(line -> line.startsWith(place)));
  }

  private boolean stays(String place, List<Client> staying) {
    List<String> users = users(place, staying);
    if (!users.isEmpty()) {
      edits.note(edits.shown(place) + " stays as it is, for " + Words.list(users) + ".");
    }
    return !users.isEmpty();
  }

  private List<String> users(String place, List<Client> among) {
    return among.stream()
        .filter(client -> places(client).anyMatch(place::equals))
        .map(Client::toString)
        .toList();
  }

  private Stream<String> places(Client client) {
    return Stream.concat(
        Stream.of(client.folder() + "/skills"), ServerFile.of(client).stream().map(this::path));
  }

  private List<String> skillsOf(Client client) {
    return Disk.list(edits.project().root().resolve(client.folder()).resolve("skills")).stream()
        .map(folder -> String.valueOf(folder.getFileName()))
        .filter(name -> name.startsWith("tenon-"))
        .map(name -> OwnSkill.path(client.folder(), name.substring("tenon-".length())))
        .filter(
            path ->
                receipt.exists()
                    ? receipt.of(CREATED).contains(path)
                    : edits.read(path).filter(OwnSkill::isUnedited).isPresent())
        .toList();
  }

  private void removeSkill(String path) {
    if (edits
        .read(path)
        .filter(text -> OwnSkill.isUnedited(text) || mayDrop(edits.shown(path)))
        .isPresent()) {
      close(path, "", "");
    }
  }

  private void removeBlock(String path) {
    String text = edits.read(path).orElse("");
    Block.in(text, edits.shown(path))
        .filter(block -> !block.isEdited() || mayDrop("Tenon's block in " + edits.shown(path)))
        .ifPresent(block -> close(path, Appendix.remove(text, block.from(), block.to()), ""));
  }

  private void remove(ServerFile file, McpServer server) {
    String path = path(file);
    String start = path + " " + server.name() + " ";
    String line =
        receipt.of(SERVERS).stream()
            .filter(each -> each.startsWith(start))
            .findFirst()
            .orElse(null);
    if (line == null) {
      return;
    }
    Optional<String> entry = entry(file, server);
    if (entry.isPresent()) {
      if (!line.equals(start + Block.digest(entry.get()))
          && !mayDrop("The " + server.name() + " server in " + edits.shown(path))) {
        return;
      }
      close(
          path,
          file.without(
              edits.read(path).orElseThrow(),
              edits.shown(path),
              server.name(),
              receipt.of(SECTIONS).contains(path)),
          file.blank());
    }
    receipt.of(SERVERS).remove(line);
    if (receipt.of(SERVERS).stream().noneMatch(each -> each.startsWith(path + " "))) {
      receipt.of(SECTIONS).remove(path);
      receipt.of(CREATED).remove(path);
    }
  }

  private String path(ServerFile file) {
    return file.path(edits.project().root());
  }

  private Optional<String> entry(ServerFile file, McpServer server) {
    return edits
        .read(path(file))
        .filter(text -> !text.isBlank())
        .flatMap(text -> file.entry(text, edits.shown(path(file)), server.name()));
  }

  /** The file's text; {@code blank} if it has to be made, which the receipt then says. */
  private String open(String path, String blank) {
    if (edits.read(path).isEmpty()) {
      receipt.of(CREATED).add(path);
    }
    return edits.read(path).orElse(blank);
  }

  /** Saves what is left. A file that {@code init} made goes when nothing is. */
  private void close(String path, String rest, String blank) {
    if (Block.digest(rest).equals(Block.digest(blank))
        && (receipt.of(CREATED).remove(path) || !receipt.exists())) {
      edits.delete(path);
    } else {
      edits.write(path, rest);
    }
  }

  private boolean mayDrop(String edited) {
    if (!force) {
      edits.note(edited + " has edits of yours, and is kept as it is. --force overrides that.");
    }
    return force;
  }
}
