"""What a small corpus cannot show of its language: common abbreviations, and all the clitics.

A corpus is known by its commonest words. English, which has more rules, is in `_english`.
"""

from typing import NamedTuple


class Language(NamedTuple):
    """Each field is a list of words with spaces between them, and without their final periods."""

    signs: str = ""  # all of these are common in it
    titles: str = ""  # a name, a number or an example follows, so they end no sentence
    abbreviations: str = ""  # these may end one
    number_labels: str = ""  # ordinary words, except before a number
    letter_labels: str = ""  # a letter after one of these is no initial
    clitics: str = ""  # what may follow a verb in one written word
    first_clitics: str = ""  # the forms that they have before another
    gender_endings: str = ""  # what follows the mark in "Lehrer:innen"


LANGUAGES = (
    Language(
        signs="und der nicht ist",
        titles="Dr Prof Hr Hrn Fr Frl Dipl Ing Mag St Hl Mr Mrs ca bzw vgl z.B bspw inkl exkl zzgl "
        "abzgl ggf evtl sog d.h u.a v.a z.T bzgl gem lt geb gest ehem insb mind zit Nr Tel Abb "
        "Abs Bd Kap Tab vs",
        abbreviations="usw etc usf Mio Mrd Tsd Std Min Sek Str Jh Jhd Chr Co Hrsg Aufl Anm Abt "
        "Bhf Hbf Fa MwSt Pkt Stk Jan Feb Febr Apr Aug Sep Sept Okt Nov Dez Mo Di Mi Do Sa ff allg "
        "max min tägl ev kath engl franz lat dt österr ebd eigtl einschl zzt Pfd Ausg Verf Wdh",
        number_labels="Art So",
        letter_labels="Vitamin Plan Typ Gruppe Klasse Hepatitis Anhang Anlage",
        clitics="'s",
        gender_endings="in innen",
    ),
    Language(
        signs="y el los que una",
        titles="Sr Sra Srta Sres Sras Dr Dra Dña Prof Profa Lic Ing Arq Gral Cnel Tte Excmo Excma "
        "Ilmo Mons Pbro Sto Sta Avda Av Pza Ctra Mr Mrs aprox ej p.ej cf cfr vs núm pág págs pp "
        "vol tel tfno",
        abbreviations="etc Ud Uds Vd Vds EE UU Cía Ltda Hnos Dpto Depto admón apdo dcha izq izda "
        "hab máx mín ed cap art fig ibíd op cit ene feb abr jun jul ago sept oct nov dic ptas",
        number_labels="No no",
        letter_labels="vitamina plan tipo grupo clase hepatitis anexo serie",
        clitics="me te se nos os lo la los las le les",
        first_clitics="me te se nos os",
    ),
    Language(
        signs="le et une dans",
        titles="M MM Mme Mmes Mlle Mlles Mgr Dr Pr St Ste Mr cf ex p.ex c.-à-d env av apr bd boul "
        "tél pp chap fig vs resp",
        abbreviations="etc éd hab min max ibid op cit coll dir trad réf dép Cie Inc janv févr avr "
        "juil oct nov déc suiv",
        number_labels="art vol no sept",
        letter_labels="vitamine plan type groupe classe hépatite annexe série",
        clitics="-je -tu -il -elle -on -nous -vous -ils -elles -ce -t-il -t-elle -t-on -moi -toi "
        "-le -la -les -lui -leur -en -y",
    ),
    Language(
        signs="il che di è",
        titles="sig sigg sig.ra dott dr prof avv ing arch geom rag on sen mons gen cav egr gent "
        "spett Mr St cfr es p.es ca pag pagg pp tel vs",
        abbreviations="ecc etc art artt cap vol fig sec ed cit ibid op lett tab all min max ab "
        "febbr sett ott nov dic",
        letter_labels="vitamina piano tipo gruppo classe epatite allegato serie",
        clitics="mi ti si ci vi lo la li le gli ne",
        first_clitics="me te se ce ve glie",
    ),
    Language(
        signs="não que uma em",
        titles="Sr Sra Srta Srs Sras Dr Dra Drs Prof Profa Eng Arq Exmo Exma Pe Sto Sta Gen Cel "
        "Av Mr Mrs aprox p.ex cf vs pág págs pp nº n.º núm tel séc vol",
        abbreviations="etc Ltda Lda Cia Jr Exa ed art cap fig ex apto hab máx mín obs ibid op cit "
        "jan fev abr jun jul ago nov",
        letter_labels="vitamina plano tipo grupo classe hepatite anexo série",
        clitics="me te se nos vos o a os as lo la los las no na nas lhe lhes mo ma lho lha",
    ),
    Language(
        signs="het een van niet",
        titles="dhr mevr mw mej dr drs prof ir ing mr mgr ds St bijv bv o.a o.m d.w.z m.b.t i.p.v "
        "t.o.v m.a.w i.v.m ca incl excl resp evt vgl zgn nl nr blz afb ong vs",
        abbreviations="enz etc e.d e.a jl jr sr Chr mln mld max min fig hfst pag red gem geb afd "
        "feb febr mrt apr aug sep sept okt nov dec",
        number_labels="art tel jan",
        letter_labels="vitamine plan type groep klasse hepatitis bijlage",
    ),
    Language(
        signs="и что не на по",
        titles="ул пер просп пл наб пос дер ст св проф акад доц тов ген напр т.е т.к т.н ср рис "
        "табл стр тел ок англ лат нем фр греч",
        abbreviations="гг вв др пр т.д т.п руб коп тыс млн млрд долл чел экз шт кв корп обл оз им "
        "см мин сек изд ред гл янв февр апр авг сент окт нояб дек",
        number_labels="род ум",
        letter_labels="витамин витамина план тип типа группа группы класса гепатит",
    ),
    Language(
        signs="se že pro jako",
        titles="např tzv tj tzn resp popř příp mj cca zejm srov vč sv dr prof doc ing Mgr Bc MUDr "
        "JUDr PhDr RNDr gen plk mjr kpt pí sl ul nám tř str odst písm obr tab tel čp",
        abbreviations="atd apod aj atp tis mil mld hod min max stol př kap čl Sb spol zn roč vyd "
        "okr angl lat",
        letter_labels="vitamin vitamín vitaminu vitamínu plán typ typu skupina skupiny třídy",
    ),
)
