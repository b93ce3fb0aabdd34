package dev.lensfx.internal.build;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns the lambdas and method references of the runnable jar into ordinary classes, as Android's compiler does. Java
 * 17 takes 0.2 ms to link each lambda at its first use, even from a class archive, and a command uses hundreds.
 */
public final class LambdaDesugarer {
    private static final String SUFFIX = ".class";

    private LambdaDesugarer() {}

    /** Rewrites lensfx's own classes in the jar that is named. */
    public static void main(String[] arguments) throws IOException {
        try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]))) {
            desugar(jar.getPath("/"), "dev/lensfx");
        }
    }

    /** Rewrites the classes in a package's folder and below it. {@code root} is where the class path starts. */
    static void desugar(Path root, String folder) throws IOException {
        Map<String, ClassNode> classes = read(root.resolve(folder));
        for (ClassNode owner : classes.values()) {
            ClassNode nest =
                    owner.nestHostClass == null ? owner : Objects.requireNonNull(classes.get(owner.nestHostClass));
            int count = 0;
            for (MethodNode method : owner.methods) {
                for (AbstractInsnNode instruction : method.instructions.toArray()) {
                    if (instruction instanceof InvokeDynamicInsnNode site && LambdaClass.canReplace(site)) {
                        String name = owner.name + "$$Desugared" + count++;
                        // A lambda's body is a private method, which only a member of its nest may call.
                        nest.visitNestMember(name);
                        Files.write(root.resolve(name + SUFFIX), new LambdaClass(name, site).toBytes(nest));
                        method.instructions.set(
                                site, new MethodInsnNode(Opcodes.INVOKESTATIC, name, LambdaClass.FACTORY, site.desc));
                    }
                }
            }
        }
        for (ClassNode changed : classes.values()) {
            // The factory takes and leaves what the call site did, so the stack maps still hold.
            ClassWriter writer = new ClassWriter(0);
            changed.accept(writer);
            Files.write(root.resolve(changed.name + SUFFIX), writer.toByteArray());
        }
    }

    private static Map<String, ClassNode> read(Path folder) throws IOException {
        Map<String, ClassNode> classes = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(SUFFIX)).toList()) {
                ClassNode node = new ClassNode();
                new ClassReader(Files.readAllBytes(file)).accept(node, 0);
                classes.put(node.name, node);
            }
        }
        return classes;
    }
}
