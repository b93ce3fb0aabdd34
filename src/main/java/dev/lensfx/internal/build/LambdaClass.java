package dev.lensfx.internal.build;

import java.lang.invoke.LambdaMetafactory;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Writes the class that {@link LambdaMetafactory#metafactory} would make for a call site at run time. */
final class LambdaClass {
    /** The static method that takes the captured values, and returns an instance. */
    static final String FACTORY = "of";

    private static final Type OBJECT = Type.getType(Object.class);
    private static final Method CONSTRUCTOR = new Method("<init>", "()V");

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final Type self;
    private final InvokeDynamicInsnNode site;
    private final Type[] captured;

    LambdaClass(String name, InvokeDynamicInsnNode site) {
        this.self = Type.getObjectType(name);
        this.site = site;
        this.captured = Type.getArgumentTypes(site.desc);
    }

    /** Serializable lambdas and those with bridge methods have another bootstrap method, and are left to Java. */
    static boolean canReplace(InvokeDynamicInsnNode site) {
        return site.bsm.getOwner().equals(Type.getInternalName(LambdaMetafactory.class))
                && site.bsm.getName().equals("metafactory");
    }

    byte[] toBytes(ClassNode nest) {
        String[] interfaces = {Type.getReturnType(site.desc).getInternalName()};
        int access = Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC;
        writer.visit(nest.version, access, self.getInternalName(), null, OBJECT.getInternalName(), interfaces);
        writer.visitNestHost(nest.name);
        for (int index = 0; index < captured.length; index++) {
            writer.visitField(
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, field(index), captured[index].getDescriptor(), null, null);
        }
        Method constructor = new Method(CONSTRUCTOR.getName(), Type.VOID_TYPE, captured);
        writeConstructor(constructor);
        writeFactory(constructor);
        writeInterfaceMethod();
        return writer.toByteArray();
    }

    private static String field(int index) {
        return "captured" + index;
    }

    private void writeConstructor(Method constructor) {
        GeneratorAdapter code = new GeneratorAdapter(Opcodes.ACC_PRIVATE, constructor, null, null, writer);
        code.loadThis();
        code.invokeConstructor(OBJECT, CONSTRUCTOR);
        for (int index = 0; index < captured.length; index++) {
            code.loadThis();
            code.loadArg(index);
            code.putField(self, field(index), captured[index]);
        }
        code.returnValue();
        code.endMethod();
    }

    private void writeFactory(Method constructor) {
        GeneratorAdapter code =
                new GeneratorAdapter(Opcodes.ACC_STATIC, new Method(FACTORY, site.desc), null, null, writer);
        code.newInstance(self);
        code.dup();
        code.loadArgs();
        code.invokeConstructor(self, constructor);
        code.returnValue();
        code.endMethod();
    }

    /** It calls the target with the captured values, and then its own arguments. */
    private void writeInterfaceMethod() {
        Type erased = (Type) site.bsmArgs[0];
        Handle target = (Handle) site.bsmArgs[1];
        Type instantiated = (Type) site.bsmArgs[2];
        GeneratorAdapter code = new GeneratorAdapter(
                Opcodes.ACC_PUBLIC, new Method(site.name, erased.getDescriptor()), null, null, writer);
        Type owner = Type.getObjectType(target.getOwner());
        List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
        Type result = Type.getReturnType(target.getDesc());
        if (target.getTag() == Opcodes.H_NEWINVOKESPECIAL) {
            code.newInstance(owner);
            code.dup();
            result = owner;
        } else if (target.getTag() != Opcodes.H_INVOKESTATIC) {
            parameters.add(0, owner);
        }
        for (int index = 0; index < captured.length; index++) {
            code.loadThis();
            code.getField(self, field(index), captured[index]);
        }
        Type[] arguments = instantiated.getArgumentTypes();
        for (int index = 0; index < arguments.length; index++) {
            code.loadArg(index);
            convert(code, erased.getArgumentTypes()[index], arguments[index]);
            convert(code, arguments[index], parameters.get(captured.length + index));
        }
        code.visitMethodInsn(
                opcodeOf(target), target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
        if (erased.getReturnType().getSort() != Type.VOID) {
            convert(code, result, instantiated.getReturnType());
        }
        code.returnValue();
        code.endMethod();
    }

    private static int opcodeOf(Handle target) {
        return switch (target.getTag()) {
            case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
            case Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
            case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
            case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
            default -> throw new IllegalArgumentException("cannot call " + target + " from another class");
        };
    }

    /** Casts, widens, boxes or unboxes the value on the stack. */
    private static void convert(GeneratorAdapter code, Type from, Type to) {
        if (from.equals(to)) {
            return;
        }
        if (isPrimitive(from) && isPrimitive(to)) {
            code.cast(from, to);
        } else if (isPrimitive(from)) {
            code.valueOf(from);
        } else if (isPrimitive(to)) {
            // A Character is no Number, so it cannot be unboxed straight to a wider type.
            Type unboxed = from.equals(Type.getType(Character.class)) ? Type.CHAR_TYPE : to;
            code.unbox(unboxed);
            code.cast(unboxed, to);
        } else {
            code.checkCast(to);
        }
    }

    private static boolean isPrimitive(Type type) {
        return type.getSort() < Type.ARRAY;
    }
}
