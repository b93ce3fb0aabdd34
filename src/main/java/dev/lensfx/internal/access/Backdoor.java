package dev.lensfx.internal.access;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets the insides reach what an API type does not make public. The type installs the way in as it is initialised.
 *
 * @param <A> what the type offers
 */
public final class Backdoor<A> {
    private final Class<?> owner;
    private volatile @Nullable A access;

    public Backdoor(Class<?> owner) {
        this.owner = owner;
    }

    public void install(A offered) {
        access = offered;
    }

    public A open() {
        if (access == null) {
            try {
                Class.forName(owner.getName(), true, owner.getClassLoader());
            } catch (ClassNotFoundException impossible) {
                throw new IllegalStateException(impossible);
            }
        }
        return Objects.requireNonNull(access);
    }
}
