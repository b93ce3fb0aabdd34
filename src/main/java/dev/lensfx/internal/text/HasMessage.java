package dev.lensfx.internal.text;

/** Something that each front end names or says in its own way. */
public interface HasMessage {
    Message message();
}
