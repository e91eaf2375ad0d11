package org.landloom.tiles;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.FieldVisitor;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;

/** Resolves what classes refer to as the JVM would, but for all their code, run or not. */
final class Linkage {
  private static final int CLASS = 7;
  private static final Set<Integer> MEMBERS = Set.of(9, 10, 11);

  /** A class's direct supertypes, and its members by name and descriptor. */
  private record Shape(List<String> supertypes, Set<String> members) {}

  private final ClassLoader loader;
  private final Map<String, Optional<Shape>> shapes = new HashMap<>();

  Linkage(ClassLoader loader) {
    this.loader = loader;
  }

  /** Returns the references from a class into some others that do not resolve. */
  List<String> unresolved(String name, Predicate<String> into) {
    ClassReader reader = read(name).orElseThrow();
    char[] buffer = new char[reader.getMaxStringLength()];
    List<String> missing = new ArrayList<>();
    for (int item = 1; item < reader.getItemCount(); item++) {
      int at = reader.getItem(item);
      // The entry after a long or a double is unused.
      int kind = at == 0 ? 0 : reader.readByte(at - 1);
      if (kind == CLASS) {
        String type = reader.readUTF8(at, buffer);
        if (into.test(type) && shape(type).isEmpty()) {
          missing.add(type);
        }
      } else if (MEMBERS.contains(kind)) {
        String owner = reader.readClass(at, buffer);
        int described = reader.getItem(reader.readUnsignedShort(at + 2));
        String member = reader.readUTF8(described, buffer) + reader.readUTF8(described + 2, buffer);
        if (into.test(owner) && !has(owner, member)) {
          missing.add(owner + "." + member);
        }
      }
    }
    return missing;
  }

  private boolean has(String type, String member) {
    return shape(type)
        .filter(
            shape ->
                shape.members().contains(member)
                    || shape.supertypes().stream().anyMatch(above -> has(above, member)))
        .isPresent();
  }

  private Optional<Shape> shape(String name) {
    return shapes.computeIfAbsent(name, unused -> read(name).map(Linkage::shapeOf));
  }

  private static Shape shapeOf(ClassReader reader) {
    Shape shape = new Shape(new ArrayList<>(List.of(reader.getInterfaces())), new HashSet<>());
    Optional.ofNullable(reader.getSuperName()).ifPresent(shape.supertypes()::add);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public FieldVisitor visitField(
              int access, String name, String descriptor, String signature, Object value) {
            shape.members().add(name + descriptor);
            return null;
          }

          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            shape.members().add(name + descriptor);
            return null;
          }
        },
        ClassReader.SKIP_CODE);
    return shape;
  }

  private Optional<ClassReader> read(String name) {
    try (InputStream in = loader.getResourceAsStream(name + ".class")) {
      return in == null ? Optional.empty() : Optional.of(new ClassReader(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
