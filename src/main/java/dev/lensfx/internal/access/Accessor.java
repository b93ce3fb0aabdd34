package dev.lensfx.internal.access;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Converts between an API type and the internal value that it wraps, so that neither direction has to be public. This
 * is the friend accessor pattern (Tulach, Practical API Design, 2008). Each type registers itself as it is initialised.
 */
public final class Accessor {
    private static final Map<Class<?>, Function<Object, Object>> WRAPPERS = new ConcurrentHashMap<>();
    private static final Map<Class<?>, Function<Object, Object>> UNWRAPPERS = new ConcurrentHashMap<>();

    private Accessor() {}

    /** For a type that is only ever unwrapped. */
    public static <A, I> void register(Class<A> api, Class<I> internal, Function<A, I> unwrap) {
        UNWRAPPERS.put(internal, wrapper -> unwrap.apply(api.cast(wrapper)));
    }

    public static <A, I> void register(Class<A> api, Class<I> internal, Function<A, I> unwrap, Function<I, A> wrap) {
        register(api, internal, unwrap);
        WRAPPERS.put(api, value -> wrap.apply(internal.cast(value)));
    }

    public static <I> I unwrap(Object wrapper, Class<I> internal) {
        return internal.cast(Objects.requireNonNull(UNWRAPPERS.get(internal)).apply(wrapper));
    }

    public static <A> A wrap(Object value, Class<A> api) {
        if (!WRAPPERS.containsKey(api)) {
            initialise(api);
        }
        return api.cast(Objects.requireNonNull(WRAPPERS.get(api)).apply(value));
    }

    /** Naming a class does not run its static initialiser. */
    private static void initialise(Class<?> api) {
        try {
            Class.forName(api.getName(), true, api.getClassLoader());
        } catch (ClassNotFoundException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
