package dev.lensfx.io;

import static dev.lensfx.io.SyntheticFiles.join;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Builds a HEIC file (ISO/IEC 23008-12) in which every picture is the coded one of {@code gradient.heic}. */
public final class SyntheticHeif {
    /** The first item, and the primary one. */
    public static final int PHOTO = 1;

    private record Item(String type, byte[] data, List<byte[]> properties) {}

    private final byte[] decoder;
    private final byte[] coded;
    private final List<Item> items = new ArrayList<>();
    private byte[] references = {};

    /** With the photo, which has these further properties. */
    public SyntheticHeif(byte[]... properties) {
        try {
            byte[] file = Files.readAllBytes(Path.of("testdata/formats/gradient.heic"));
            String text = new String(file, StandardCharsets.ISO_8859_1);
            decoder = Arrays.copyOfRange(file, text.indexOf("hvcC") - 4, text.indexOf("ispe") - 4);
            coded = Arrays.copyOfRange(file, text.indexOf("mdat") + 4, file.length);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        picture(properties);
    }

    /** As iOS 18 writes it: the gain map, the disparity from 0.25 to 1 and the matte belong to two items. */
    public static byte[] iphone(String accuracy, byte[]... properties) {
        SyntheticHeif file = new SyntheticHeif(properties);
        int gain = file.auxiliary(SyntheticPhotos.APPLE_GAIN_MAP);
        int depth = file.auxiliary("urn:mpeg:hevc:2015:auxid:2");
        int matte = file.auxiliary("urn:com:apple:photo:2018:aux:portraiteffectsmatte");
        int mapped = file.item("tmap", join("\0", SyntheticPhotos.isoTerms(2, 1)));
        int xmp = file.item(
                "mime",
                join(SyntheticFiles.packet(SyntheticPhotos.APPLE_PIXELS
                        + "xmlns:d='http://ns.apple.com/depthData/1.0/' a:AuxiliaryImageType='disparity'"
                        + " a:FloatMinValue='0.25' a:FloatMaxValue='1' d:Accuracy='" + accuracy + "'>")));
        for (int item : List.of(gain, depth, matte)) {
            file.refer("auxl", item, PHOTO, mapped);
        }
        return file.refer("dimg", mapped, PHOTO, gain).refer("cdsc", xmp, depth).toBytes();
    }

    /** As iPhones wrote it before: only the maker note says how strong the gain map is. */
    public static byte[] olderIphone(byte[] exif) {
        SyntheticHeif file = new SyntheticHeif();
        file.refer("auxl", file.auxiliary(SyntheticPhotos.APPLE_GAIN_MAP), PHOTO);
        return file.refer("cdsc", file.item("Exif", join(6, "Exif\0\0", exif)), PHOTO)
                .toBytes();
    }

    public static byte[] box(String type, Object... content) {
        byte[] bytes = join(content);
        return join(8 + bytes.length, type, bytes);
    }

    private static byte[] half(int number) {
        return new byte[] {(byte) (number >> 8), (byte) number};
    }

    private int picture(byte[]... properties) {
        List<byte[]> all = new ArrayList<>(List.of(decoder, box("ispe", 0, 64, 64)));
        all.addAll(List.of(properties));
        items.add(new Item("hvc1", coded, all));
        return items.size();
    }

    private int auxiliary(String type) {
        return picture(box("auxC", 0, type, "\0"));
    }

    private int item(String type, byte[] data) {
        items.add(new Item(type, data, List.of()));
        return items.size();
    }

    private SyntheticHeif refer(String type, int from, int... to) {
        references = join(
                references,
                box(
                        type,
                        half(from),
                        half(to.length),
                        join(Arrays.stream(to).mapToObj(SyntheticHeif::half).toArray())));
        return this;
    }

    /** The data comes before its description, so its places are known at once. */
    public byte[] toBytes() {
        byte[] start = box("ftyp", "heic", 0, "mif1heic");
        byte[] data = {};
        byte[] entries = half(items.size());
        byte[] places = join("D\0", half(items.size()));
        byte[] links = join(items.size());
        List<byte[]> properties = new ArrayList<>();
        for (int id = 1; id <= items.size(); id++) {
            Item item = items.get(id - 1);
            String name = item.type().equals("mime") ? "\0application/rdf+xml\0" : "\0";
            entries = join(entries, box("infe", 2 << 24, id << 16, item.type(), name));
            places = join(places, id << 16, half(1), start.length + 8 + data.length, item.data().length);
            data = join(data, item.data());
            links = join(links, half(id), (char) item.properties().size());
            for (byte[] property : item.properties()) {
                properties.add(property);
                links = join(links, (char) properties.size());
            }
        }
        byte[] head =
                join(box("hdlr", 0, 0, "pict", new byte[13]), box("pitm", 0, half(PHOTO)), box("iloc", 0, places));
        byte[] described = box("iprp", box("ipco", properties.toArray()), box("ipma", 0, links));
        return join(
                start,
                box("mdat", data),
                box("meta", 0, head, box("iinf", 0, entries), box("iref", 0, references), described));
    }
}
