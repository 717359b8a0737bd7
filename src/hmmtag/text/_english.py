"""What edited English needs and a corpus may be too small to show. Other models never use it."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# A name or an example follows these, so they do not end a sentence.
TITLES = _words(
    "Mr Mrs Ms Mx Messrs Mme Mlle Dr Drs Prof Rev Fr Hon Pres Gov Sen Sens Rep Reps Amb Atty Supt "
    "Gen Brig Col Maj Capt Lt Sgt Cpl Pvt Adm Cmdr Det Insp Mt e.g i.e cf viz vs v "
    "MR MRS DR mr mrs dr E.g I.e eg PS P.S ps p.s"
)
ABBREVIATIONS = TITLES | _words(
    "Jan Feb Apr Jun Jul Aug Sep Sept Oct Nov Dec Mon Tue Tues Thu Thur Thurs Fri "
    "Jr Sr Esq St Ave Blvd Rd Ft Inc Corp Co Ltd Bros Dept Univ Assn "
    "Ala Ariz Calif Colo Conn Fla Ga Ind Kan Ky Md Mich Minn Mont Neb Nev Okla Tenn Va Vt Wis Wyo "
    "etc approx dept esp incl ibid al pp vol vols eds eq ch ca oz lb lbs "
    "Fed Civ Crim Cir Supp Stat Cong Ct Dist Evid Proc Const Regs Intl Natl Govt"
)
# These end many sentences.
FINAL_ABBREVIATIONS = _words("etc Inc Corp Ltd oz lb lbs a.m p.m")
# Ordinary words, except in front of a number.
NUMBER_LABELS = _words("No Nos Fig Figs fig Art Sec Mar p c ext Ext Tel tel")
# The same, but these also end many sentences, so nothing but a number keeps the sentence going.
DOUBTFUL_LABELS = _words("no nos art sec figs para Para Sat Sun Wed")
# A letter after one of these is no initial.
LETTER_LABELS = _words(
    "vitamin plan type grade class group hepatitis appendix annex exhibit schedule figure table "
    "section part option point column row size model series gate platform"
)
# With a comma, these end a letter.
SIGN_OFFS = _words("Regards regards Sincerely sincerely Best wishes Wishes faithfully truly")
THANKS = _words("Thanks thanks Thx Cheers Respectfully")
GREETINGS = _words("Dear Hi Hello Hey Good")
# These open many sentences, but keep their capital inside one too: "Air Force One".
NAME_PARTS = _words("One No Who His Will Good Well")
# Words that open sentences, though they are not among the commonest.
STARTERS = _words(
    "However Meanwhile Yet Still Although Though While Since Thus Later Nobody Everyone Neither "
    "Both Each Such Those Why Perhaps Instead Despite Finally Nevertheless Please Thanks Yes"
)

CLITICS = _words("n't 's 'm 'd 'll 're 've")
SHORTENED = _words("'em 't 'til 'tis 'twas")
UNITS = _words("am pm km cm mm ft kg mg lb lbs oz ml mph hrs mins kb mb gb bn")
CONTRACTIONS = ("can not", "gon na", "wan na", "got ta")
# These keep their hyphen even where compounds are split.
PREFIXES = _words(
    "anti bi co counter cross de e eco ex extra hyper inter intra macro micro mid mini mis multi "
    "neo non pan post pre pro pseudo quasi re semi socio sub super trans tri ultra un vice"
)
