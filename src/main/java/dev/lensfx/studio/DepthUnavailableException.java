package dev.lensfx.studio;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.Message;

/** The photo has no depth map, and none could be estimated. */
final class DepthUnavailableException extends LensFxException {
    private static final long serialVersionUID = 1L;

    /**
     * Keeps only the cause's first clauses. The advice that follows them is about options, which a page does not have.
     */
    DepthUnavailableException(LensFxException cause) {
        super(
                Message.from(cause)
                        .to(Message.Audience.COMMAND_LINE)
                        .replaceFirst("(?s)\\. \\p{Lu}.*", "")
                        .replaceFirst("(?s)[;,:][^;,:]* --\\w.*", ""),
                cause);
    }
}
