package dev.tenon.flow;

import dev.tenon.system.Interruption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a flow's process has around it.
 *
 * @param prompter null where there is no terminal
 * @param notes hears what the user should know along the way
 */
public record FlowEnvironment(
    @Nullable UserPrompter prompter, Interruption interruption, Consumer<String> notes) {}
