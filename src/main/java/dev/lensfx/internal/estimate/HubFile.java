package dev.lensfx.internal.estimate;

/**
 * One file of a model on Hugging Face, pinned to its content.
 *
 * @param title for people
 */
record HubFile(String title, String repository, String revision, String path, long bytes, String sha256) {
    /** Apache-2.0. The larger sizes are for non-commercial use only. */
    static final HubFile DEPTH_ANYTHING = new HubFile(
            "Depth Anything V2 Small",
            "onnx-community/depth-anything-v2-small",
            "4472b7362082ad9968fee890ca0f1e5aca36b93d",
            "onnx/model.onnx",
            99_060_839,
            "afb6a5c28f3b6bf1618c6e43f02073ef9dfdc70e937502d51603e57b0a1df10c");

    /** In lensfx's cache. */
    String localName() {
        return repository.substring(repository.indexOf('/') + 1) + "-" + sha256.substring(0, 8)
                + path.substring(path.lastIndexOf('.'));
    }
}
