import fr.orsay.lri.varna.factories.RNAFactory;
import fr.orsay.lri.varna.models.rna.ModeleBP;
import fr.orsay.lri.varna.models.rna.RNA;

/** Prints a line for each molecule that VARNA finds: the file, the letters, and the pairs. */
public class VarnaPairs {
    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            for (RNA molecule : RNAFactory.loadSecStr(path)) {
                StringBuilder line = new StringBuilder(path + "\t" + molecule.getSeq());
                for (ModeleBP pair : molecule.getAllBPs())
                    line.append("\t" + pair.getIndex5() + " " + pair.getIndex3());
                System.out.println(line);
            }
        }
    }
}
