package dev.tenon.system;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The name of a record or an enum in flow journals and reply schemas. This name must never change,
 * or a waiting flow would repeat a step after an upgrade. The type's Java name may change freely.
 *
 * <p>To rename a component of such a record, keep its stored name with {@code @JsonProperty}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface StoredAs {
  String value();
}
