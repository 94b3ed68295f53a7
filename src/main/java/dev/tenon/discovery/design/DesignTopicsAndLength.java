package dev.tenon.discovery.design;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a design must cover, and at what length.
 *
 * @param wholeProduct whether it designs a product, and not a feature of one
 * @param small whether it is one short file, with no overview and no component files
 * @param userInterface whether there are screens to design. It is null if the author has not said,
 *     as in a reply of release 0.1. Screens, deployment and backup are then optional.
 */
record DesignTopicsAndLength(boolean wholeProduct, boolean small, @Nullable Boolean userInterface) {
  boolean needsScreens() {
    return Boolean.TRUE.equals(userInterface);
  }

  boolean needsOperations() {
    return wholeProduct && userInterface != null;
  }

  /** Returns the topics that the author is asked about. A small design may omit any of them. */
  List<DesignSectionKind> topics() {
    return small
        ? List.of(
            DesignSectionKind.STACK,
            DesignSectionKind.LIMITS,
            DesignSectionKind.RULES,
            DesignSectionKind.SECURITY)
        : Stream.of(DesignSectionKind.values())
            .filter(topic -> topic != DesignSectionKind.DEPLOYMENT || !needsOperations())
            .toList();
  }
}
