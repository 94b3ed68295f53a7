package dev.tenon.system;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The name under which a record or an enum is known in flow journals and reply schemas. It must
 * never change, or a flow that is waiting would repeat a step after an upgrade. The Java name may.
 *
 * <p>To rename a component of such a record, keep its stored name with {@code @JsonProperty}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface StoredAs {
  String value();
}
