package dev.lensfx.internal.text;

/** A setting or an exception whose text depends on the front end that shows it. */
public interface HasMessage {
    Message message();
}
