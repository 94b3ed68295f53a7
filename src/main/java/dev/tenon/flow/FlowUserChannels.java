package dev.tenon.flow;

import dev.tenon.system.InterruptFlag;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A flow's connections to the user in the current process.
 *
 * @param prompter asks questions at the terminal, or null if there is no terminal
 * @param notes receives progress messages for the user
 */
public record FlowUserChannels(
    @Nullable UserPrompter prompter, InterruptFlag interruption, Consumer<String> notes) {}
