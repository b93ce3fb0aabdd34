package dev.lensfx.effect;

/** The values that an effect works on. Float pictures store linear light, so for them the two are the same. */
public enum Light {
    /** Linear light, as a lens mixes it: bright things stay bright when blurred. The default for depth of field. */
    LINEAR,
    /** The values as the file stores them, as most image editors filter them. The default for the other effects. */
    STORED
}
