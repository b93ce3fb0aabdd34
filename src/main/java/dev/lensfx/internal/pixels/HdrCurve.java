package dev.lensfx.internal.pixels;

/** The curves of ITU-R BT.2100, with white at the 203 cd/m² of BT.2408. */
public enum HdrCurve implements ToneCurve {
    /** Up to 10,000 cd/m². */
    PQ(10_000) {
        @Override
        public double toLinear(double stored) {
            double root = Math.pow(stored, 1 / M2);
            return peak() * Math.pow(Math.max(root - C1, 0) / (C2 - C3 * root), 1 / M1);
        }

        @Override
        public double toStored(double linear) {
            double power = Math.pow(linear / peak(), M1);
            return Math.pow((C1 + C2 * power) / (1 + C3 * power), M2);
        }
    },
    /** As the reference screen of 1000 cd/m² shows grey. For colours it takes its gamma from their luminance. */
    HLG(1000) {
        @Override
        public double toLinear(double stored) {
            double scene = stored <= 0.5 ? stored * stored / 3 : (Math.exp((stored - C) / A) + B) / 12;
            return peak() * Math.pow(scene, SYSTEM_GAMMA);
        }

        @Override
        public double toStored(double linear) {
            double scene = Math.pow(linear / peak(), 1 / SYSTEM_GAMMA);
            return scene <= 1 / 12.0 ? Math.sqrt(3 * scene) : A * Math.log(12 * scene - B) + C;
        }
    };

    public static final double SYSTEM_GAMMA = 1.2;

    private static final double WHITE_NITS = 203;
    private static final double M1 = 2610 / 16384.0;
    private static final double M2 = 2523 / 32.0;
    private static final double C1 = 3424 / 4096.0;
    private static final double C2 = 2413 / 128.0;
    private static final double C3 = 2392 / 128.0;
    private static final double A = 0.17883277;
    private static final double B = 0.28466892;
    private static final double C = 0.55991073;

    private final double nits;

    HdrCurve(double nits) {
        this.nits = nits;
    }

    @Override
    public double peak() {
        return nits / WHITE_NITS;
    }
}
