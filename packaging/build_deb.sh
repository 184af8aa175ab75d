#!/bin/sh
# Packs the files that `make deb` installed into WORK/debian/braidfold.
#   packaging/build_deb.sh WORK VERSION OUTPUT_FOLDER
set -eu
umask 022
version=$2
output=$(realpath "$3")
packaging=$(realpath "$(dirname "$0")")
cd "$1"
root=debian/braidfold
doc=$root/usr/share/doc/braidfold

cp "$packaging/control" debian/
maintainer=$(sed -n 's/^Maintainer: //p' debian/control)
cat > debian/changelog <<END
braidfold ($version) unstable; urgency=medium

  * Version $version.

 -- $maintainer <${DEBEMAIL:-}>  $(date -Ru -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
gzip -9n < debian/changelog > $doc/changelog.gz
install -m 644 "$packaging/copyright" $doc/
rm $doc/LICENSE
gzip -9n $root/usr/share/man/man1/*
sed -i '1s|.*|#!/usr/bin/python3|' $root/usr/bin/braidfold-gather
binaries="$root/usr/bin/braidfold $root/usr/bin/bp2bistruc $(echo $root/usr/lib/*/*.so.*)"
echo "$binaries" | xargs strip --strip-unneeded --remove-section=.comment

mkdir $root/DEBIAN
echo "activate-noawait ldconfig" > $root/DEBIAN/triggers
for library in "$root"/usr/lib/*/*.so.*; do
    echo "libbraidfold ${library##*.} braidfold (>= $version)"
done > $root/DEBIAN/shlibs
echo "$binaries" | xargs dpkg-shlibdeps --warnings=0 -xlibopenblas0
dpkg-gencontrol -P$root -DMaintainer="$maintainer${DEBEMAIL:+ <$DEBEMAIL>}"
(cd $root && find usr -type f -exec md5sum {} + | sort -k 2 > DEBIAN/md5sums)
dpkg-deb --root-owner-group --build $root "$output"
