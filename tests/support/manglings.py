"""What gateways, mail programs, pagers and phones do to a message. Each is built from public accounts of it."""

import base64
import html
import quopri
import re
import textwrap
from urllib.parse import quote

from markdown_it import MarkdownIt

from tests.support.samples import flood

ADDRESS = r"(?:https?://|(?<![/.\w])www\.)[^\s<>\\;]*[^\s<>\\;.,)]"
MAIL_ADDRESS = r"[\w.]+@[\w.]+\w"
PHONE = r"\(?\d{3}\)?[ -]\d{3}-\d{4}"


def with_addresses():
    """An invented report with all that a gateway or a phone likes to change."""
    return flood(
        {
            "outlook.remarks": "Maps are at https://maps.example.org/flood_2?id=7&v=a+b#top. See www.example.org, or "
            "write to eoc@example.org (not jo.doe@example.org). Call 812-555-0100.\n"
            'The mayor\'s "order" stands -- for now... See http://example.org/a-b and https://example.org',
            "location.geospatial": "https://gis.example.org/a/very/long/address/that/is/wider/than/any/line/of/it.kmz",
        }
    )


def _completed(address):
    return f"http://{address}/" if address.startswith("www.") else address


def _base_64(text):
    return base64.urlsafe_b64encode(text.encode()).decode()


def _proofpoint_2(address):
    encoded = re.sub(r"[^A-Za-z0-9./]", lambda found: f"-{ord(found[0]):02X}", address).replace("/", "_")
    return f"https://urldefense.proofpoint.com/v2/url?u={encoded}&d=DwMFaQ&c=Vx-t5e&r=Muj_L&m=QJG&s=ew-rO&e="


def _proofpoint_3(address):
    taken_out = _base_64("".join(re.findall("[+#%]", address))).rstrip("=")
    legible = re.sub("[+#%]", "*", address).replace("://", ":/")
    return f"https://urldefense.us/v3/__{legible}__;{taken_out}!!Fqb0NABs!f3Ez-iG8_q3w$"


def _safe_links(address):
    data = "05%7C02%7Cjo%40example.org%7C" + "0f3a" * 30
    return f"https://gcc02.safelinks.protection.outlook.com/?url={quote(address, '')}&data={data}&sdata=a%3D&reserved=0"


WRAPPERS = {
    "Safe Links": _safe_links,
    "Proofpoint 1": lambda address: f"https://urldefense.proofpoint.com/v1/url?u={quote(address)}&k=oIv%3D%0A&s=d358",
    "Proofpoint 2": _proofpoint_2,
    "Proofpoint 3": _proofpoint_3,
    "Barracuda": lambda address: f"https://linkprotect.cudasvc.com/url?a={quote(address, '')}&c=E,1,ab-C_d,,&typo=1",
    "Cisco": lambda address: f"https://secure-web.cisco.com/1rpF_Ft-n1/{quote(address, '')}",
    "Sophos": lambda address: f"https://us-east-2.protection.sophos.com?d=example.org&u={_base_64(address)}&i=NWQ=",
    "Trend Micro": lambda address: (
        f"https://ctp.trendmicro.com:443/wis/clicktime/v1/query?url={quote(address, '')}&a=1"
    ),
    "Check Point": lambda address: f"https://protect.checkpoint.com/v2/r01/___{address}___.YzJ1OnJh",
    "Google": lambda address: f"https://www.google.com/url?q={quote(address, ':/')}&source=gmail&usg=AOv-a",
    "one that we do not know": lambda address: f"https://scan.example.net/go?t=4&to={quote(address, '')}",
    "one after another": lambda address: _safe_links(_proofpoint_2(address)),
}


def rewritten(text, wrapper=_safe_links):
    return re.sub(ADDRESS, lambda found: wrapper(_completed(found[0])), text)


def with_targets(text, form="{}<{}>", wrapper=str):
    text = re.sub(ADDRESS, lambda found: form.format(found[0], wrapper(_completed(found[0]))), text)
    text = re.sub(rf"(?<!\S)\(?({MAIL_ADDRESS})", lambda found: form.format(found[0], f"mailto:{found[1]}"), text)
    return re.sub(PHONE, lambda found: form.format(found[0], f"tel:{found[0]}"), text)


def paged(text, prompt, every=20):
    """`prompt` may hold {}, for the page's number."""
    lines = text.splitlines(keepends=True)
    pages = ["".join(lines[start : start + every]) for start in range(0, len(lines), every)]
    return pages[0] + "".join(prompt.format(number) + page for number, page in enumerate(pages[1:], 2))


def cut(text, width, trim=False):
    rows = [line[start : start + width] for line in text.split("\n") for start in range(0, len(line) or 1, width)]
    return "\n".join(row.rstrip() if trim else row for row in rows)


def quoted(text, margin="> "):
    return textwrap.indent(text, margin, lambda _: True)


def lines_wrapped(text, width):
    return "\n".join(textwrap.fill(line, width) for line in text.split("\n"))


def curled(text):
    text = re.sub(r'(?<!\S)"', "“", text).replace('"', "”")
    text = re.sub(r"(?<!\S)'", "‘", text).replace("'", "’")
    return text.replace("--", "—").replace("...", "…")


def as_a_chat_shows(text):
    """Each line, with Markdown's inline styles applied."""
    markdown = MarkdownIt().enable("strikethrough")
    return "\n".join(html.unescape(re.sub("<[^>]*>", "", markdown.renderInline(line))) for line in text.split("\n"))


def as_html(text):
    """As a mail program writes it, with tags that touch words and lie inside them."""
    page = html.escape(text)
    page = re.sub(MAIL_ADDRESS, r'<a href="mailto:\g<0>">\g<0></a>', page)
    page = re.sub(r"(?<=[a-z]{4})/(?=[a-z])", "/<wbr>", page)
    page = page.replace("Creek", '<span class="SpellE">Cr</span>eek').replace("END/", "<b>END</b>/")
    body = "".join(f"<div>{line.replace('  ', '&nbsp; ') or '<br>'}</div>" for line in page.split("\n"))
    return f"<html><head><style>p {{margin: 0}}</style></head><body><!-- a > b -->{body}</body></html>"


PROMPTS = (
    "<A>bort, <CR> Continue..>\n",
    "<A>bort, <CR> Continue..>",
    "<A>bort, <R Msg(s)>, <CR> = Continue..> \n",
    "<A>bort, <C>ontinue without paging, <CR> = Continue -->c\n",
    "More(N=no)? y\n",
    "More(N=no)? ",
    "--More--({}0%)\r              \r",
    "\x1b[7m--more--\x1b[m\b\b\b\b\b\b\b\b",
    "-- More  --\n",
    "Press any key to continue . . . \n",
    "More [Y,n,=]? \n",
    "\x1b[K:\r\x1b[K",
    "Seite {} -- weiter mit Eingabe\n",
    "[Tap ENTER for the next page]",
)

ON_THE_WAY = {
    **{name: (lambda text, wrapper=wrapper: rewritten(text, wrapper)) for name, wrapper in WRAPPERS.items()},
    **{f"prompt {prompt!r}": (lambda text, prompt=prompt: paged(text, prompt)) for prompt in PROMPTS},
    **{f"cut at {width}": (lambda text, width=width: cut(text, width)) for width in (32, 40, 64, 70)},
    "cut at 64 and trimmed": lambda text: cut(text, 64, trim=True),
    "cut, then quoted": lambda text: quoted(cut(text, 64)),
    "quoted, then cut": lambda text: cut(quoted(text), 64),
    "cut and paged": lambda text: paged(cut(text, 64), PROMPTS[0]),
    "on one line, then cut": lambda text: cut(" ".join(text.split()), 64),
    "a banner": lambda text: paged(text, "*** Message from N0BBB: net at 1900\n", every=len(text.splitlines()) - 9),
    "a log's times": lambda text: "".join(f"[10:{n % 60:02}] {line}\n" for n, line in enumerate(text.split("\n"))),
    "quoted with a bar": lambda text: quoted(text, "| "),
    "Outlook's targets": with_targets,
    "Gmail's targets": lambda text: lines_wrapped(with_targets(text, "{} <{}>"), 200),
    "targets on the next line": lambda text: quoted(with_targets(text, "{}\n<{}>")),
    "targets in square brackets": lambda text: with_targets(text, "{} [{}]"),
    "targets as Markdown": lambda text: with_targets(text, "[{}]({})"),
    "rewritten targets": lambda text: with_targets(text, wrapper=_safe_links),
    "addresses in angle brackets": lambda text: re.sub(r"https?://[^\s\\]*\w(?=\.?\s)", r"<\g<0>>", text),
    "Slack's addresses": lambda text: re.sub(r"https?://[^\s;]*[^\s;.,]", r"<\g<0>>", text),
    "Slack's labels": lambda text: with_targets(text, "<{1}|{0}>"),
    "Markdown round a cut address": lambda text: re.sub(r"https?://[^\s;]*[^\s;.,]", r"[\g<0>](\g<0>)", text),
    "rewritten, then wrapped": lambda text: lines_wrapped(rewritten(text), 78),
    "Caution-": lambda text: re.sub(r"https?://|www\.", r"Caution-\g<0>", text),
    "hxxp": lambda text: text.replace("http", "hxxp").replace("example.org", "example[.]org"),
    "quoted-printable": lambda text: quopri.encodestring(rewritten(text).encode()).decode(),
    "signed with PGP": lambda text: re.sub("^-", "- -", text, flags=re.M),
    "curled": curled,
    "curled, and misread": lambda text: curled(text).encode().decode("latin-1"),
    "unseen characters": lambda text: text.replace("/", "/\u200b").replace("oo", "o\xado"),
    "bullets": lambda text: re.sub(r"^( *)[-*] ", r"\1• ", text, flags=re.M),
    "lists in HTML": lambda text: "<html>" + re.sub(r"^ *[-*] (.*)", r"<li>\1</li>", html.escape(text), flags=re.M),
    "saved as HTML": as_html,
    "HTML as plain text": lambda text: "Sent as:\n" + html.escape(text).replace("\n", "<br>\n"),
    "all of a forward": lambda text: quoted(curled(with_targets(text, wrapper=_safe_links))),
}
