"""S/MIME, made with a certificate that is invented on the spot."""

import trustme
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.serialization import pkcs7


def _certificate_and_key():
    issued = trustme.CA(key_type=trustme.KeyType.RSA).issue_cert("jo@example.org", key_type=trustme.KeyType.RSA)
    certificate = x509.load_pem_x509_certificate(issued.cert_chain_pems[0].bytes())
    return certificate, serialization.load_pem_private_key(issued.private_key_pem.bytes(), None)


def signed(mime):
    builder = pkcs7.PKCS7SignatureBuilder().set_data(mime).add_signer(*_certificate_and_key(), hashes.SHA256())
    return builder.sign(serialization.Encoding.DER, [pkcs7.PKCS7Options.Binary])


def enveloped(mime):
    builder = pkcs7.PKCS7EnvelopeBuilder().set_data(mime).add_recipient(_certificate_and_key()[0])
    return builder.encrypt(serialization.Encoding.DER, [])
