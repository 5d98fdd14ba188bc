"""The real client, unchanged."""

from urllib.error import HTTPError

import pytest
from libretranslatepy import LibreTranslateAPI


def test_it_translates_detects_and_lists(serve):
    client = LibreTranslateAPI(serve())
    assert client.translate("Mon frère a acheté une voiture rouge.", "fr", "en") == "My brother bought a red car."
    assert client.translate("Le chien mange.", "auto", "ar") == "الكلب يأكل."
    assert client.detect("The train arrives at the station.")[0]["language"] == "en"
    assert {"code": "fr", "name": "French", "targets": ["en", "ar"]} in client.languages()
    with pytest.raises(HTTPError, match="400"):
        client.translate("Hallo", "de", "en")


def test_it_sends_its_key(serve, tmp_path):
    (tmp_path / "keys").write_text("secret\n")
    url = serve("--api-key-file", tmp_path / "keys", "--require-key")
    client = LibreTranslateAPI(url, "secret")
    assert client.translate("Le chien mange.", "fr", "ar") == "الكلب يأكل."
    assert len(client.languages()) == 3
    with pytest.raises(HTTPError, match="403"):
        LibreTranslateAPI(url).translate("Le chien mange.", "fr", "ar")
